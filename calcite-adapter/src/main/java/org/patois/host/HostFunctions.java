package org.patois.host;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Equivalence;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlTableFunction;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlOperandMetadata;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedTableMacro;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.Volatility;
import org.patois.interop.CalciteTypes;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** Declares a host's scalar, aggregate and table functions in a dialect's types. */
final class HostFunctions {
  private static final Signature.Parameter ANYTHING =
      new Signature.Parameter(null, PseudoTypes.ANY, null);

  private final HostSchema schema;
  private final SqlOperatorTable operators;
  private final JavaTypeFactory types = new JavaTypeFactoryImpl();
  private final CalciteTypes mapping;

  /** Two calls are equal, as GROUP BY needs, only if they have one routine. */
  private final Map<List<Object>, Routine> compiled = new HashMap<>();

  /** Takes the functions that the host has beside those of its schemas. */
  HostFunctions(HostSchema schema, SchemaPlus current, SqlOperatorTable others) {
    this.schema = schema;
    this.mapping = new CalciteTypes(schema.dialect);
    CalciteSchema home = CalciteSchema.from(current);
    CalciteConnectionConfig anyCase =
        CalciteConnectionConfig.DEFAULT.set(CalciteConnectionProperty.CASE_SENSITIVE, "false");
    this.operators =
        SqlOperatorTables.chain(
            others, new CalciteCatalogReader(home.root(), home.path(null), types, anyCase));
  }

  /** The overloads of a name. They serve to choose one, for {@link #forCall}. */
  List<Routine> find(List<String> names) {
    List<SqlOperator> found = new ArrayList<>();
    operators.lookupOperatorOverloads(
        new SqlIdentifier(names, SqlParserPos.ZERO),
        null,
        SqlSyntax.FUNCTION,
        found,
        SqlNameMatchers.withCaseSensitive(false));
    // The nearest schema comes first, and hides the same parameters in others.
    Map<List<DataType>, Routine> overloads = new LinkedHashMap<>();
    for (SqlOperator operator : found) {
      if (codeOf(operator) != null
          && operator.getOperandTypeChecker() instanceof SqlOperandMetadata operands) {
        Signature signature = signature(Util.last(names), operands);
        overloads.putIfAbsent(
            signature.parameterTypes(), routine(signature, HostCall.SCALAR, operator));
      }
    }
    return List.copyOf(overloads.values());
  }

  /** Null for an operator that brings no code. */
  private static @Nullable Object codeOf(SqlOperator operator) {
    if (operator instanceof SqlUserDefinedFunction function) {
      return function.getFunction();
    } else if (operator instanceof SqlUserDefinedAggFunction aggregate) {
      return aggregate.function;
    }
    return operator instanceof SqlUserDefinedTableMacro ? operator : null;
  }

  private Signature signature(String name, SqlOperandMetadata operands) {
    List<Signature.Parameter> parameters = new ArrayList<>();
    for (RelDataType type : operands.paramTypes(types)) {
      int index = parameters.size();
      parameters.add(
          new Signature.Parameter(
              Ascii.toLowerCase(operands.paramNames().get(index)),
              takesAnything(type) ? PseudoTypes.ANY : mapping.column("", type).type(),
              operands.isOptional(index) ? "null" : null));
    }
    return new Signature(name, parameters, false, -1, PseudoTypes.RECORD, false, false);
  }

  private static boolean takesAnything(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.ANY;
  }

  private static Routine routine(Signature signature, AnnotatedElement code, Object target) {
    boolean isVolatile = target instanceof HostCall call && call.isVolatile();
    return new Routine(
        signature,
        code,
        false,
        isVolatile ? Volatility.VOLATILE : Volatility.STABLE,
        false,
        "",
        false,
        target);
  }

  /**
   * The routine that runs a call. A table function's columns may depend on its constant arguments.
   */
  Routine forCall(Routine overload, List<RexNode> arguments) {
    SqlFunction operator = (SqlFunction) requireNonNull(overload.target());
    List<RelDataType> operands = new ArrayList<>();
    for (RelDataType type :
        ((SqlOperandMetadata) requireNonNull(operator.getOperandTypeChecker())).paramTypes(types)) {
      operands.add(
          takesAnything(type)
              ? CalciteTypes.computed(arguments.get(operands.size()), types)
              : type);
    }
    if (operator instanceof SqlTableFunction) {
      return compile(overload.name(), new HostCall(schema, operator, operands, arguments));
    }
    return compiled.computeIfAbsent(
        List.of(Equivalence.identity().wrap(codeOf(operator)), operands),
        absent -> compile(overload.name(), new HostCall(schema, operator, operands, arguments)));
  }

  private static Routine compile(String name, HostCall call) {
    boolean table = call.isTable();
    Signature signature =
        new Signature(name, List.of(ANYTHING), true, -1, call.resultType, table, table);
    return routine(signature, call.code(), call);
  }
}
