package org.patois.rules;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Iterables;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;
import org.patois.plan.Plans;

/** The resource has queries, each with its plan after unnesting or "unchanged". */
class UnnestingTest {
  @Test
  void joinsWhatItCanAndLeavesTheRest() throws IOException {
    String expected =
        Resources.toString(Resources.getResource("Unnesting.txt"), StandardCharsets.UTF_8);
    assertEquals(
        expected,
        Arrays.stream(expected.split("\n\n"))
            .map(UnnestingTest::run)
            .collect(Collectors.joining("\n")));
  }

  private static String run(String text) {
    List<String> head = text.lines().takeWhile(line -> !line.equals("--- after")).toList();
    RelNode before =
        new Optimizer(RuleTest.DIALECT, RuleTest.SESSION, true, false)
            .optimize(RuleTest.plan(Iterables.getLast(head)));
    RelNode after =
        Unnesting.apply(before, new Estimates(Statistics.NONE, RuleTest.SESSION), RuleTest.DIALECT);
    assertEquals(Plans.types(before), Plans.types(after));
    boolean same = RelOptUtil.toString(after).equals(RelOptUtil.toString(before));
    return String.join("\n", head)
        + "\n--- after\n"
        + (same ? "unchanged\n" : RelOptUtil.toString(after));
  }
}
