package org.patois.flow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each part is given out once, and each share's parts are consecutive. */
class SharesTest {
  private static List<Integer> rest(Shares.Share share) {
    return IntStream.generate(share::next).takeWhile(part -> part >= 0).boxed().toList();
  }

  @Test
  void aThreadWithoutWorkTakesTheLaterHalfOfTheLongestShare() {
    Shares shares = new Shares(9);
    Shares.Share first = shares.take();
    assertEquals(0, first.next());
    assertEquals(List.of(5, 6, 7, 8), rest(shares.take()));
    assertEquals(List.of(3, 4), rest(shares.take()));
    assertEquals(List.of(1, 2), rest(first));
    assertNull(shares.take());
  }

  @Test
  void nothingIsGivenOutAfterAFailure() {
    Shares shares = new Shares(9);
    Shares.Share first = shares.take();
    shares.abandon();
    assertEquals(List.of(), rest(first));
    assertNull(shares.take());
  }
}
