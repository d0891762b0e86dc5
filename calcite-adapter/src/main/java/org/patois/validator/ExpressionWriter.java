package org.patois.validator;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.eval.Evaluator;
import org.patois.function.Volatility;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.StandardCalls;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Relation;
import org.patois.standard.Border;
import org.patois.standard.Keys;
import org.patois.standard.Lowering;
import org.patois.standard.Scalars;
import org.patois.standard.StandardForms;
import org.patois.standard.Workarounds;
import org.patois.standard.call.Body;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Value;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
import org.patois.validator.Terms.Term;

/** Writes each expression as one call of its terms, in the form that its place needs. */
final class ExpressionWriter {
  private final Restatement statement;
  private final Terms terms;
  private final Operators operators;
  private final Scalars scalars;
  private final Keys keys;
  private final CalciteValues values;
  private final ExpressionOperator conjunction;

  /** The host matches a group's key with its uses by their operators' names. */
  private final Map<List<Object>, ExpressionOperator> byMeaning = new HashMap<>();

  /** The volatile calls that may still be written, once each. */
  private final Set<RexNode> permitted = Sets.newIdentityHashSet();

  ExpressionWriter(Restatement statement) {
    this.statement = statement;
    this.terms = statement.terms;
    this.operators = statement.operators;
    this.scalars = new Scalars(statement.dialect, operators, new NoBorder());
    this.keys = new Keys(operators);
    this.values = new CalciteValues(statement.dialect);
    this.conjunction =
        new ExpressionOperator("all#", operators.type(SqlTypeName.BOOLEAN), this::allOf);
  }

  /** Tables and parameters are terms here, so no expression reaches for one. */
  private static final class NoBorder implements Border {
    @Override
    public @Nullable RelNode scan(Relation table) {
      return null;
    }

    @Override
    public RexNode parameter(int index, DataType type) {
      throw new IllegalStateException("a parameter that is no term");
    }

    @Override
    public int parameterCount() {
      return 0;
    }

    @Override
    public @Nullable Object[] parameters(DataContext context) {
      return new Object[0];
    }
  }

  /** Allows the volatile calls of an expression that no rule of the host's will move or repeat. */
  void permitVolatile(RexNode value) {
    permitted.addAll(volatileCalls(value));
  }

  private static List<RexNode> volatileCalls(RexNode value) {
    List<RexNode> calls = new ArrayList<>();
    Exprs.visit(
        value,
        part -> {
          if (Expr.operationOf(part) instanceof Operation.Invoke call
              && call.routine().volatility() == Volatility.VOLATILE) {
            calls.add(part);
          }
        });
    return calls;
  }

  /** An expression in which a term stands for each part that the host computes. */
  RexNode overTerms(RexNode value) {
    Map<RexNode, RexNode> written = new HashMap<>();
    return Exprs.replace(
        value,
        part -> {
          RexNode term = written.containsKey(part) ? written.get(part) : term(part);
          if (term != null && !Expr.has(part, Expr.Trait.VOLATILE)) {
            written.put(part, term);
          }
          return term;
        });
  }

  private @Nullable RexNode term(RexNode part) {
    Operation operation = Expr.operationOf(part);
    if (operation instanceof Operation.Parameter parameter) {
      return terms.add(statement.parameters.read(parameter.index()), Exprs.typeOf(part));
    } else if (operation instanceof Operation.Invoke call && statement.functions.has(call)) {
      requireOutside(part);
      if (call.routine().volatility() == Volatility.VOLATILE) {
        usePermit(part);
      }
      return statement.functions.write(call, ((Expr) part).getOperands(), null, statement);
    } else if (operation instanceof Operation.SubQuery) {
      requireOutside(part);
      return new SubQueryWriter(statement).write((Expr) part);
    }
    return null;
  }

  private static void requireOutside(RexNode part) {
    if (Expr.has(part, Expr.Trait.OPEN_SUBJECT) || Expr.has(part, Expr.Trait.OPEN_ELEMENT)) {
      throw Restatement.refusal(
          "a sub-query or host's function of a value that another part computes");
    }
  }

  private void usePermit(RexNode call) {
    if (!permitted.remove(call)) {
      throw Restatement.refusal(
          "a volatile call anywhere but once in the outermost select list or ORDER BY");
    }
  }

  /** Gathers the operands of one call. */
  final class Operands {
    private final List<RexInputRef> references = new ArrayList<>();

    /** An expression in which each input stands for the operand at its index. */
    RexNode template(RexNode value) {
      RexNode ready = overTerms(value);
      volatileCalls(ready).forEach(ExpressionWriter.this::usePermit);
      return Exprs.replace(
          ready,
          part -> {
            if (!(part instanceof RexInputRef reference)) {
              return null;
            } else if (!references.contains(reference)) {
              references.add(reference);
            }
            return new RexInputRef(references.indexOf(reference), part.getType());
          });
    }

    /** The call, given all that tells it from others and the way to convert it. */
    SqlNode call(
        String name, Object meaning, RelDataType type, Function<List<Value>, RexNode> conversion) {
      List<Term> operands = references.stream().map(terms::get).toList();
      List<Boolean> hosted = operands.stream().map(term -> term.hostType() != null).toList();
      List<DataType> types = Exprs.types(references);
      ExpressionOperator operator =
          byMeaning.computeIfAbsent(
              List.of(name, meaning, type, hosted, types),
              absent ->
                  new ExpressionOperator(
                      name + "#" + byMeaning.size(),
                      type,
                      given ->
                          conversion.apply(
                              IntStream.range(0, given.size())
                                  .mapToObj(i -> operand(given.get(i), types.get(i), hosted.get(i)))
                                  .toList())));
      return operator.createCall(Nodes.POS, operands.stream().map(Term::node).toList());
    }
  }

  private Value operand(RexNode given, DataType type, boolean hosted) {
    SqlTypeName carrier = Carriers.of(type);
    boolean nanIsNull = Interop.of(statement.dialect) instanceof Interop.Dynamic;
    boolean same =
        carrier == given.getType().getSqlTypeName()
            && carrier != SqlTypeName.ANY
            && !(nanIsNull && Kind.of(type) == Kind.FLOAT);
    return new Value(given, type, hosted && !same);
  }

  /** Converts a template, to a value as the dialect's functions take it. */
  Value lower(RexNode template, List<Value> row) {
    if (!Expr.has(template, Expr.Trait.VOLATILE)) {
      return scalars.own(scalars.lower(template, row), template);
    }
    // RAND among the operands keeps rules from taking the call for a constant.
    List<RexNode> operands = new ArrayList<>(ownValues(row));
    operands.add(operators.builder.makeCall(SqlStdOperatorTable.RAND));
    DataType type = Exprs.typeOf(template);
    Evaluator code = operators.compiler.evaluator(template);
    return new Value(
        operators.call("volatile", code, operators.carrier(type), operands, code::evaluate), type);
  }

  List<RexNode> ownValues(List<Value> row) {
    return row.stream().map(value -> scalars.own(value).rex()).toList();
  }

  private SqlNode wrapped(
      String name, Object meaning, RexNode value, RelDataType type, Function<Value, RexNode> wrap) {
    Operands operands = new Operands();
    RexNode template = operands.template(value);
    Object identity = Expr.has(template, Expr.Trait.VOLATILE) ? new Object() : template;
    return operands.call(
        name, List.of(identity, meaning), type, row -> wrap.apply(lower(template, row)));
  }

  /** A value in the dialect's own form. */
  SqlNode own(RexNode value) {
    RexNode ready = overTerms(value);
    if (ready instanceof RexInputRef reference && terms.get(reference).hostType() == null) {
      return terms.get(reference).node();
    }
    RelDataType type = operators.carrier(Exprs.typeOf(value));
    // Rules would drop the cast that made a literal nullable, and then find types changed.
    boolean literal =
        Exprs.valueOf(value) != null
            && (Carriers.isInteger(Exprs.typeOf(value)) || SqlTypeUtil.isBoolean(type));
    return wrapped(
        "value",
        "",
        ready,
        operators.builder.getTypeFactory().createTypeWithNullability(type, !literal),
        Value::rex);
  }

  /** The term for a value, from a call that no adapter can take. */
  RexNode opaque(RexNode value) {
    DataType type = Exprs.typeOf(value);
    return terms.add(
        wrapped("opaque", "", value, operators.carrier(type), own -> keys.opaque(own).rex()), type);
  }

  /** A value in one of Calcite's types. An operand must also fit the type's scale. */
  SqlNode inHostType(RexNode value, RelDataType target, boolean operand) {
    DataType type = Exprs.typeOf(value);
    if (Carriers.of(type) == target.getSqlTypeName() && Carriers.of(type) != SqlTypeName.ANY) {
      return own(value);
    }
    String name = operand ? "write_operand" : "write";
    Body body =
        (given, run) ->
            given[0] == null
                ? null
                : operand
                    ? values.writeOperand(given[0], type, target, run.session())
                    : values.write(given[0], type, target, run.session());
    return wrapped(
        name,
        "",
        value,
        target,
        own -> operators.call(name, type, target, List.of(own.rex()), body));
  }

  private SqlNode key(String name, Key key, Function<Value, Value> wrap) {
    RelDataType type = operators.type(SqlTypeName.VARBINARY);
    return wrapped(name, key.ordering(), key.value(), type, own -> wrap.apply(own).rex());
  }

  /** A term of ORDER BY, which the host sorts as the dialect would. */
  SqlNode sortKey(Key key) {
    Term hosted = terms.hosted(key.value());
    SqlNode value =
        hosted != null && hosted.isOrderedAlike()
            ? hosted.node()
            : Carriers.sortsAlike(Exprs.typeOf(key.value()), key.ordering())
                ? own(key.value())
                : key("sort_key", key, own -> keys.forSorting(own, key.ordering()));
    return (key.nullsFirst() ? SqlStdOperatorTable.NULLS_FIRST : SqlStdOperatorTable.NULLS_LAST)
        .createCall(
            Nodes.POS,
            key.descending() ? SqlStdOperatorTable.DESC.createCall(Nodes.POS, value) : value);
  }

  /** A value that the host groups as the dialect would group a key. */
  SqlNode groupKey(Key key) {
    return Carriers.equatesAlike(Exprs.typeOf(key.value()), key.ordering())
        ? own(key.value())
        : key("group_key", key, own -> keys.forGrouping(own, key.ordering()));
  }

  /** The term for the value of which {@link #groupKey} made a node. */
  RexNode ofGroup(SqlNode node, Key key) {
    DataType type = Exprs.typeOf(key.value());
    if (Carriers.equatesAlike(type, key.ordering())) {
      return terms.add(node, type);
    }
    return terms.add(
        of(node, "key_value", type, given -> keys.ofGroup(given, type, key.ordering()).rex()),
        type);
  }

  /** A call that makes a value of a type from one node, whatever that holds. */
  SqlNode of(SqlNode node, String name, DataType type, UnaryOperator<RexNode> conversion) {
    Operands operands = new Operands();
    operands.template(terms.add(node, PseudoTypes.ANY));
    return operands.call(
        name, type, operators.carrier(type), row -> conversion.apply(row.get(0).rex()));
  }

  /** Whether the host's {@code =} on two values is the dialect's. */
  static boolean equateAlike(RexNode left, RexNode right, Ordering ordering) {
    return StandardForms.compares(Comparison.EQUAL, ordering, List.of(left, right));
  }

  /** One side of an equality, in a form that the host can compare with the other's and hash. */
  SqlNode matchKey(RexNode value, RexNode other, Ordering ordering) {
    if (!equateAlike(value, other, ordering)) {
      Key key = new Key(value, ordering, false, false);
      return key("join_key", key, own -> keys.forJoining(own, ordering, false));
    }
    boolean sameWidth = Carriers.of(Exprs.typeOf(value)) == Carriers.of(Exprs.typeOf(other));
    return sameWidth ? own(value) : asBigint(value);
  }

  /** An integer of any width. */
  SqlNode asBigint(RexNode value) {
    RelDataType wide = operators.type(SqlTypeName.BIGINT);
    return wrapped("wide", "", value, wide, own -> operators.builder.makeCast(wide, own.rex()));
  }

  /**
   * The AND of some conditions; null for none. The host may test them in any order, so those that
   * can fail stand in one call with all that guard them, also those that were tested before.
   */
  @Nullable SqlNode condition(List<RexNode> tested, List<RexNode> conditions) {
    List<RexNode> ready = Exprs.map(conditions, this::overTerms);
    List<SqlNode> parts = new ArrayList<>();
    ready.stream().filter(Exprs::isHarmless).forEach(test -> parts.add(test(test)));
    if (parts.size() < ready.size()) {
      ready.addAll(0, Exprs.map(tested, this::overTerms));
      ready.sort(Comparator.comparing(test -> !Exprs.isHarmless(test)));
      parts.add(own(Lowering.inTurn(ready)));
    }
    return parts.isEmpty() ? null : conjunction.createCall(Nodes.POS, parts);
  }

  /**
   * Calcite's runner would find a filter empty if no row can pass it, and then make the empty list
   * in the wrong cluster. So such a condition is a call that it cannot see through.
   */
  private RexNode allOf(List<RexNode> conditions) {
    RexNode all = RexUtil.composeConjunction(operators.builder, conditions);
    return Workarounds.neverHolds(all, operators.builder)
        ? operators.relabel(
            operators.builder.makeLiteral(false), operators.type(SqlTypeName.BOOLEAN))
        : all;
  }

  /**
   * A condition that cannot fail, in a form that an adapter or a hash join can use if it has one.
   */
  private SqlNode test(RexNode test) {
    if (test instanceof RexInputRef) {
      return own(test);
    }
    boolean hosted =
        !Exprs.contains(test, part -> part instanceof RexInputRef && terms.hosted(part) == null);
    Operands operands = new Operands();
    RexNode template = operands.template(test);
    return operands.call(
        "test",
        template,
        operators.type(SqlTypeName.BOOLEAN),
        row -> {
          RexNode equality = keyEquality(template, row);
          RexNode standard = equality == null && hosted ? standardTest(template, row) : equality;
          return standard != null ? standard : lower(template, row).rex();
        });
  }

  private @Nullable RexNode keyEquality(RexNode template, List<Value> row) {
    if (!(Expr.operationOf(template) instanceof Operation.Compare compare)
        || (compare.comparison() != Comparison.EQUAL && compare.comparison() != Comparison.SAME)) {
      return null;
    }
    List<RexNode> sides = ((Expr) template).getOperands();
    if (!sides.stream().allMatch(side -> Expr.has(side, Expr.Trait.READS_ROW))) {
      return null;
    } else if (StandardForms.compares(compare.comparison(), compare.ordering(), sides)) {
      return lower(template, row).rex();
    }
    boolean nullsMatch = compare.comparison() == Comparison.SAME;
    return operators.builder.makeCall(
        SqlStdOperatorTable.EQUALS,
        Exprs.map(
            sides,
            side -> keys.forJoining(lower(side, row), compare.ordering(), nullsMatch).rex()));
  }

  private @Nullable RexNode standardTest(RexNode template, List<Value> row) {
    RelDataTypeFactory.Builder type = operators.builder.getTypeFactory().builder();
    CalciteTypes mapping = new CalciteTypes(statement.dialect);
    List<Column> columns = new ArrayList<>();
    for (Value value : row) {
      type.add("c" + columns.size(), value.rex().getType());
      columns.add(mapping.column("", value.rex().getType()));
    }
    List<RexNode> standard =
        new StandardCalls(
                statement.dialect, statement.session, operators.builder, type.build(), columns)
            .of(List.of(template));
    return standard.isEmpty()
        ? null
        : standard
            .get(0)
            .accept(
                new RexShuttle() {
                  @Override
                  public RexNode visitInputRef(RexInputRef column) {
                    return row.get(column.getIndex()).rex();
                  }

                  @Override
                  public RexNode visitCall(RexCall call) {
                    return RexUtil.flatten(operators.builder, super.visitCall(call));
                  }
                });
  }
}
