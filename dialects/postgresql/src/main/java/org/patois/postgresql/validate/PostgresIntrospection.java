package org.patois.postgresql.validate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.intrinsic.SettingFunctions;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.postgresql.text.Quoting;
import org.patois.syntax.Cast;
import org.patois.syntax.FunctionCall;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Derivation;
import org.patois.typing.Typed;
import org.patois.validate.change.MergeBinder;
import org.patois.validate.change.Target;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.expression.Once;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates the functions that are about types, collations, sequences or settings. */
public class PostgresIntrospection extends ScopedBinder {
  public PostgresIntrospection(Scope scope) {
    super(scope);
  }

  /** Null where the call is none of these. */
  public @Nullable Typed call(FunctionCall call) {
    RexNode value =
        switch (call.name() + "/" + call.arguments().size()) {
          case "pg_typeof/1" -> typeOf(argument(call, 0));
          case "pg_collation_for/1" -> collationFor(argument(call, 0));
          case "pg_input_error_info/2" -> inputError(call);
          case "pg_input_is_valid/2" ->
              Once.of(typing, Typed.of(inputError(call)), this::isValid).rex();
          case "nextval/1", "currval/1" ->
              typing.intrinsic("$" + call.name(), typing.bigint(), sequence(call));
          case "merge_action/0" -> mergeAction(call);
          case "pg_get_serial_sequence/2" -> serialSequence(call);
          case "setval/2", "setval/3" -> setValue(call);
          case "current_setting/1", "current_setting/2" -> setting("$show", call, 1);
          case "set_config/3" -> setting("$set", call, 2);
          default -> null;
        };
    return value == null ? null : Typed.of(value);
  }

  private Typed argument(FunctionCall call, int index) {
    return scope.expressions().value(call.argument(index));
  }

  protected RexNode typeOf(Typed value) {
    typing.ofAnyType(value);
    DataType regtype = typing.findType("regtype");
    RexNode name =
        Exprs.constant(value.type().displayName(), regtype == null ? typing.text() : regtype);
    // The value is unused, but a set still multiplies the rows and an aggregate still groups them.
    return Exprs.isTrivial(value.rex())
        ? name
        : Expr.of(Operation.Control.LET, Exprs.typeOf(name), value.rex(), name);
  }

  protected RexNode collationFor(Typed value) {
    return value.isUntyped() && !value.derivation().isExplicit()
        ? Exprs.constant(null, typing.text())
        : collationOf(typing.settle(value), true);
  }

  /** The name of a value's collation; if asked, in quotes where SQL would need them. */
  protected final RexNode collationOf(Typed settled, boolean quotes) {
    Derivation derived = typing.derive(List.of(settled));
    if (!settled.type().codec().isCollatable()
        && !settled.type().is(typing.text())
        && derived.strength() == Derivation.Strength.NONE) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "collations are not supported by type %s", settled.type());
    }
    String name = derived.collation().name();
    boolean bare = !quotes || (!name.equals("default") && name.matches("[a-z_][a-z0-9_]*"));
    return Exprs.constant(
        derived.strength() == Derivation.Strength.CONFLICT ? null : bare ? name : '"' + name + '"',
        typing.text());
  }

  private String constantName(FunctionCall call, int index) {
    SqlNode written = call.argument(index);
    Typed name = scope.expressions().value(written instanceof Cast cast ? cast.value() : written);
    if (!(Exprs.valueOf(name.rex()) instanceof String text)) {
      throw SqlError.unsupported(call.name() + " with a name that is not a constant");
    }
    return text;
  }

  private DialectParser parser(String text) {
    return new DialectParser(text, binding.profile, ParseOptions.of(binding.profile));
  }

  private RexNode inputError(FunctionCall call) {
    DataType type = typing.type(parser(constantName(call, 1)).parseType());
    DataType row =
        DataType.record(
            Stream.of("message", "detail", "hint", "sql_error_code")
                .map(name -> new Field(name, typing.text()))
                .toList());
    return typing.intrinsic(
        "$input_error",
        row,
        typing.require(argument(call, 0), typing.text(), call.name()).rex(),
        Exprs.constant(null, type));
  }

  private Typed isValid(Typed error) {
    PredicateBinder predicates = new PredicateBinder(scope);
    return Typed.of(
        Expr.of(
            Operation.Control.CASE,
            typing.bool(),
            predicates.isNull(error.rex()),
            typing.truth(null),
            predicates.isNull(typing.field(error, 0).rex())));
  }

  private RexNode sequence(FunctionCall call) {
    String name = constantName(call, 0);
    SchemaObject object =
        parser(name).parseSqlExpressionEof() instanceof SqlIdentifier identifier
            ? binding.namespace().find(identifier.names)
            : null;
    if (!(object instanceof Sequence)) {
      throw object == null
          ? binding.error(Problem.NO_SUCH_TABLE, name)
          : SqlState.WRONG_OBJECT_TYPE.error("\"%s\" is not a sequence", name);
    }
    binding.environment.dependencies().add(object.identity());
    return Exprs.internal(object);
  }

  private RexNode serialSequence(FunctionCall call) {
    String name = constantName(call, 0);
    if (!(parser(name).parseSqlExpressionEof() instanceof SqlIdentifier identifier)) {
      throw binding.error(Problem.NO_SUCH_TABLE, name);
    }
    TableDefinition table = Target.table(identifier, binding);
    String column = constantName(call, 1);
    int position = table.position(column, binding.profile);
    if (position < 0) {
      throw binding.error(Problem.NO_SUCH_UPDATE_COLUMN, column, table.name());
    }
    Sequence counter = table.columns().get(position).counter();
    String schema =
        table.identity().schema().equals(Namespace.SHARED_SCHEMA) ? "public." : "pg_temp.";
    return Exprs.constant(
        counter == null ? null : schema + Quoting.identifier(counter.name()), typing.text());
  }

  private RexNode mergeAction(FunctionCall call) {
    try {
      return new NameBinder(scope)
          .column(
              new SqlIdentifier(
                  List.of(MergeBinder.ACTION, MergeBinder.ACTION), call.getParserPosition()))
          .value()
          .rex();
    } catch (SqlError e) {
      throw SqlState.SYNTAX_ERROR.error(
          "MERGE_ACTION() can only be used in the RETURNING list of a MERGE command");
    }
  }

  private RexNode setValue(FunctionCall call) {
    RexNode used =
        call.arguments().size() == 2
            ? typing.truth(true)
            : scope.expressions().condition(call.argument(2), "setval");
    return typing.intrinsic(
        "$setval",
        typing.bigint(),
        sequence(call),
        typing.require(argument(call, 1), typing.bigint(), "setval").rex(),
        used);
  }

  /** A call with some arguments of text, and then a flag that may be left out. */
  private RexNode setting(String function, FunctionCall call, int texts) {
    List<RexNode> arguments =
        new ArrayList<>(
            List.of(Exprs.internal(new SettingFunctions.Finder(binding.dialect::setting))));
    for (int i = 0; i < texts; i++) {
      Typed text = typing.coerce(argument(call, i), typing.text(), CastContext.IMPLICIT);
      if (text == null) {
        throw SqlState.UNDEFINED_FUNCTION.error(
            "function %s takes text, not %s", call.name(), argument(call, i).type());
      }
      arguments.add(text.rex());
    }
    arguments.add(
        call.arguments().size() == texts
            ? typing.truth(false)
            : scope.expressions().condition(call.argument(texts), call.name()));
    return typing.intrinsic(function, typing.text(), arguments);
  }
}
