package org.patois.stock;

import java.util.List;
import org.apache.calcite.adapter.enumerable.BasicAggregateLambdaFactory;
import org.apache.calcite.linq4j.function.Function0;
import org.apache.calcite.linq4j.function.Function2;

/** For generated code. Where a list has one adder, it spares each row the walk along that list. */
public final class SoleAdderFactory<S, A, R, K> extends BasicAggregateLambdaFactory<S, A, R, K> {
  private final List<Function2<A, S, A>> adders;

  public SoleAdderFactory(Function0<A> initializer, List<Function2<A, S, A>> adders) {
    super(initializer, adders);
    this.adders = adders;
  }

  @Override
  public Function2<A, S, A> accumulatorAdder() {
    return adders.size() == 1 ? adders.get(0) : super.accumulatorAdder();
  }
}
