package org.patois.validate.definition;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.patois.catalog.Catalog;
import org.patois.catalog.FunctionUse;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.UserFunction;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.Volatility;
import org.patois.syntax.Definition;
import org.patois.syntax.TypeName;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.FunctionBinder;

/** Validates CREATE FUNCTION. */
final class FunctionDefiner {
  private final Binding binding;
  private final Typing typing;
  private final Definition.SqlRoutine source;

  FunctionDefiner(Binding binding, Definition.SqlRoutine source) {
    this.binding = binding;
    this.typing = binding.typing;
    this.source = source;
  }

  private static SqlError invalid(String message, Object... arguments) {
    return SqlState.INVALID_FUNCTION_DEFINITION.error(message, arguments);
  }

  /** The function; it has a fresh identity unless it replaces another. */
  UserFunction define(SchemaObject.Identity fresh) {
    Routine routine = routine(fresh.name());
    List<DataType> types = inputTypes(routine.signature());
    UserFunction old =
        binding.namespace().functions(fresh.name()).stream()
            .filter(other -> other.identity().schema().equals(fresh.schema()))
            .filter(other -> inputTypes(other.routine().signature()).equals(types))
            .findFirst()
            .orElse(null);
    if (old != null) {
      checkReplacement(old, routine.signature());
    }
    SchemaObject.Identity identity = old == null ? fresh : old.identity();
    Set<SchemaObject.Identity> dependencies = new HashSet<>(binding.environment.dependencies());
    UserFunction function =
        new UserFunction(identity, routine, source, Set.copyOf(dependencies), null);
    boolean unquoted = source.traits().contains("unquoted");
    FunctionBody.checkStatements(source.body());
    if (types.stream().anyMatch(FunctionDefiner::isPolymorphic)) {
      if (unquoted) {
        throw invalid("SQL function with unquoted function body cannot have polymorphic arguments");
      }
      return function;
    }
    // A quoted body is read once the function exists, and so may call it.
    Catalog catalog = binding.namespace().catalog();
    Binding inner = binding.under(unquoted ? catalog : catalog.with(function));
    new FunctionBody(
            inner,
            new FunctionUse(function, types, Collation.DEFAULT, routine.signature().result()))
        .statements();
    dependencies.addAll(inner.environment.dependencies());
    return unquoted
        ? new UserFunction(
            identity,
            routine,
            source,
            Set.copyOf(dependencies),
            binding.environment.session().withSameSettings())
        : function;
  }

  /** The types as they are declared, with an array for the variadic parameter. */
  private static List<DataType> inputTypes(Signature signature) {
    List<DataType> types = new ArrayList<>(signature.parameterTypes());
    if (signature.variadic()) {
      types.add(Typing.arrayOf(types.remove(types.size() - 1)));
    }
    return types;
  }

  private static boolean isPolymorphic(DataType type) {
    return type.category() == Category.PSEUDO && type != PseudoTypes.VOID;
  }

  private static boolean isCompatible(DataType type) {
    return type == PseudoTypes.ANY_COMPATIBLE || type == PseudoTypes.ANY_COMPATIBLE_ARRAY;
  }

  private Routine routine(String name) {
    Set<String> traits = source.traits();
    List<Signature.Parameter> parameters = new ArrayList<>();
    for (Definition.Parameter input : source.inputs()) {
      parameters.add(parameter(input, parameters));
    }
    boolean variadic = !parameters.isEmpty() && Util.last(source.inputs()).variadic();
    Signature signature =
        new Signature(
            name, parameters, variadic, -1, result(parameters), traits.contains("setof"), false);
    Volatility volatility =
        traits.contains("immutable")
            ? Volatility.IMMUTABLE
            : traits.contains("stable") ? Volatility.STABLE : Volatility.VOLATILE;
    return new Routine(
        signature, UserFunction.class, traits.contains("strict"), volatility, false, "", false);
  }

  private Signature.Parameter parameter(
      Definition.Parameter input, List<Signature.Parameter> earlier) {
    DataType type = typing.type(input.type()).base();
    if (type == PseudoTypes.RECORD
        || type == PseudoTypes.UNKNOWN
        || type == PseudoTypes.ANY
        || type == PseudoTypes.VOID) {
      throw invalid("SQL functions cannot have arguments of type %s", type);
    }
    SqlNode fallback = input.fallback();
    if (fallback != null) {
      FunctionBinder.fallback(binding, fallback, type);
    } else if (earlier.stream().anyMatch(parameter -> parameter.defaultText() != null)) {
      throw invalid("input parameters after one with a default value must also have defaults");
    }
    return new Signature.Parameter(
        input.name(),
        input.variadic() ? elementOf(type) : type,
        fallback == null ? null : Signature.Parameter.EXPRESSION);
  }

  private static DataType elementOf(DataType type) {
    if (type == PseudoTypes.ANY_ARRAY || type == PseudoTypes.ANY_COMPATIBLE_ARRAY) {
      return isCompatible(type) ? PseudoTypes.ANY_COMPATIBLE : PseudoTypes.ANY_ELEMENT;
    } else if (!type.isArray()) {
      throw invalid("VARIADIC parameter must be an array");
    }
    return type.element();
  }

  private DataType result(List<Signature.Parameter> inputs) {
    List<Field> columns = new ArrayList<>();
    for (Definition.Parameter output : source.outputs()) {
      columns.add(
          new Field(
              Objects.requireNonNullElse(output.name(), "column" + (columns.size() + 1)),
              outputType(output.type(), inputs)));
    }
    TypeName written = source.result();
    DataType declared = written == null ? null : outputType(written, inputs);
    if (columns.isEmpty()) {
      if (declared == null) {
        throw invalid("function result type must be specified");
      }
      return declared;
    }
    DataType implied = columns.size() == 1 ? columns.get(0).type() : DataType.record(columns);
    if (declared != null && !declared.is(implied)) {
      throw invalid("function result type must be %s because of OUT parameters", implied);
    }
    return implied;
  }

  private DataType outputType(TypeName name, List<Signature.Parameter> inputs) {
    DataType type = typing.type(name).base();
    if (type == PseudoTypes.UNKNOWN || type == PseudoTypes.ANY) {
      throw invalid("SQL functions cannot return type %s", type);
    } else if (isPolymorphic(type)
        && inputs.stream()
            .map(Signature.Parameter::type)
            .noneMatch(
                input -> isPolymorphic(input) && isCompatible(input) == isCompatible(type))) {
      throw invalid("cannot determine result data type");
    }
    return type;
  }

  private void checkReplacement(UserFunction old, Signature next) {
    Signature before = old.routine().signature();
    if (!source.header().orReplace()) {
      throw SqlState.DUPLICATE_FUNCTION.error(
          "function \"%s\" already exists with same argument types", old.name());
    } else if (!before.result().equals(next.result()) || before.returnsSet() != next.returnsSet()) {
      throw invalid("cannot change return type of existing function");
    }
    for (int i = 0; i < before.parameters().size(); i++) {
      Signature.Parameter was = before.parameters().get(i);
      Signature.Parameter is = next.parameters().get(i);
      String name = was.name();
      if (name != null && !name.equals(is.name())) {
        throw invalid("cannot change name of input parameter \"%s\"", name);
      } else if (was.defaultText() != null && is.defaultText() == null) {
        throw invalid("cannot remove parameter defaults from existing function");
      }
    }
    if (binding.namespace().all(TableDefinition.class).stream()
        .anyMatch(table -> table.dependencies().contains(old.identity()))) {
      // A table holds the body itself.
      throw SqlError.unsupported("replacing a function that a table's definition calls");
    }
  }
}
