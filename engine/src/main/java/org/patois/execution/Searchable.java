package org.patois.execution;

import java.util.function.BiFunction;

/** An operator that passes on to the scans below it which rows are wanted. */
interface Searchable extends Operator {
  /** All the wanted rows and perhaps others, in the order that they have among all rows. */
  Reading read(Execution execution, Wanted wanted);

  @Override
  default Rows open(Execution execution) {
    return read(execution, Wanted.ALL).open();
  }

  /** Any operator as such a one. One that is not gives all its rows. */
  static Searchable of(Operator operator) {
    return operator instanceof Searchable searchable
        ? searchable
        : (execution, wanted) ->
            new Reading(Reading.UNKNOWN, Reading.UNKNOWN, () -> operator.open(execution));
  }

  /** An operator that leaves out only unwanted rows if its input does. */
  static Searchable over(Operator input, BiFunction<Rows, Execution, Rows> step) {
    Searchable source = of(input);
    return new Searchable() {
      @Override
      public Reading read(Execution execution, Wanted wanted) {
        Reading reading = source.read(execution, wanted);
        return reading.with(() -> step.apply(reading.open(), execution));
      }

      @Override
      public Rows open(Execution execution) {
        return step.apply(input.open(execution), execution);
      }
    };
  }
}
