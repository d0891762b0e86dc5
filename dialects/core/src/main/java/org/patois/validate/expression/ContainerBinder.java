package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.profile.Switch;
import org.patois.syntax.ArrayConstructor;
import org.patois.syntax.RowConstructor;
import org.patois.syntax.Selection;
import org.patois.syntax.Star;
import org.patois.type.ArrayValue;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates what builds arrays and rows, and what reaches into them. */
public final class ContainerBinder extends ScopedBinder {
  private final ExpressionBinder expressions;

  public ContainerBinder(Scope scope) {
    super(scope);
    this.expressions = scope.expressions();
  }

  /** Validates what builds or takes apart an array or row; returns null for any other node. */
  @Nullable Typed bind(SqlNode node, @Nullable DataType desired) {
    if (node instanceof ArrayConstructor array) {
      boolean wished = binding.has(Habit.TYPES_BY_DESIRE) && desired != null && desired.isArray();
      return array(array.elements(), wished ? requireNonNull(desired).element() : null);
    } else if (node instanceof RowConstructor row) {
      return typing.row(rowFields(row), List.of());
    } else if (node instanceof Selection.Field field) {
      return field(field.container(), field.name());
    } else if (node instanceof Selection.Subscript subscript) {
      return subscript(expressions.value(subscript.container()), subscript.subscripts());
    } else if (node instanceof Selection.AllFields all) {
      if (!binding.has(Habit.STAR_IS_ONE_VALUE)) {
        throw SqlState.FEATURE_NOT_SUPPORTED.error("row expansion via \"*\" is not supported here");
      }
      return expressions.value(all.container());
    }
    return null;
  }

  private Typed array(List<SqlNode> written, @Nullable DataType desired) {
    if (written.isEmpty()) {
      if (desired == null) {
        throw SqlState.INDETERMINATE_DATATYPE.error("cannot determine type of empty array");
      }
      return construct(List.of(), desired);
    }
    List<Typed> elements = typing.unify(expressions.alike(written, desired), "ARRAY", desired);
    binding.rules.expressions().checkElement(elements.get(0).type());
    return construct(elements, elements.get(0).type());
  }

  private Typed construct(List<Typed> elements, DataType element) {
    RexNode array = typing.intrinsic("$array", element.nestedArray(), Typed.rexes(elements));
    return typing.result(
        element.isArray() && !binding.has(Habit.ARRAYS_NEST)
            ? typing.intrinsic("$stack", element, array)
            : array,
        elements);
  }

  /** A cast of a constructor is a cast of each element, so they need no common type. */
  Typed castArray(ArrayConstructor array, DataType target) {
    List<Typed> written = new ArrayList<>();
    for (SqlNode element : array.elements()) {
      written.add(
          element instanceof ArrayConstructor inner
              ? castArray(inner, target)
              : expressions.value(element));
    }
    DataType type =
        written.stream().anyMatch(value -> value.type().isArray()) ? target : target.element();
    List<Typed> elements = new ArrayList<>();
    for (Typed value : written) {
      Typed converted = typing.coerce(value, type, CastContext.EXPLICIT);
      if (converted == null) {
        throw binding.error(Problem.INVALID_CAST, typing.settle(value).type(), type);
      }
      elements.add(converted);
    }
    return construct(elements, type);
  }

  /** The values of a row constructor or VALUES row, with each {@code .*} spread out. */
  public List<Typed> rowFields(RowConstructor row) {
    return rowFields(row, List.of());
  }

  public List<Typed> rowFields(RowConstructor row, List<@Nullable DataType> desired) {
    List<Typed> fields = new ArrayList<>();
    for (SqlNode field : row.fields()) {
      if (!binding.has(Habit.STAR_IS_ONE_VALUE) && Star.expands(field)) {
        new NameBinder(scope).expand(field).forEach(column -> fields.add(column.value()));
      } else {
        DataType wish = Iterables.get(desired, fields.size(), null);
        fields.add(typing.favour(expressions.value(field, wish), wish));
      }
    }
    return fields;
  }

  public List<Attribute> allFields(Typed row) {
    List<Field> fields = namedFields(row);
    if (fields == null) {
      throw row.type().isRow() && !lacksLabels(row)
          ? SqlState.WRONG_OBJECT_TYPE.error("record type has not been registered")
          : notComposite(row);
    }
    return IntStream.range(0, fields.size())
        .mapToObj(i -> new Attribute(fields.get(i).name(), typing.field(row, i)))
        .toList();
  }

  private @Nullable List<Field> namedFields(Typed row) {
    return lacksLabels(row) ? null : row.type().fields();
  }

  private boolean lacksLabels(Typed row) {
    return binding.has(Habit.ONLY_LABELLED_ROWS_HAVE_FIELDS) && !row.type().isLabelled();
  }

  private SqlError notComposite(Typed value) {
    return SqlState.WRONG_OBJECT_TYPE.error(
        "type %s is not composite", typing.nameOf(typing.settle(value).type()));
  }

  /** The field of a name; null if the value has none. */
  public @Nullable Typed findField(Typed row, String name) {
    List<Field> fields = namedFields(row);
    int index = fields == null ? -1 : Iterables.indexOf(fields, field -> field.name().equals(name));
    // Only a table's whole row is searched for a second field of the name.
    if (index >= 0
        && Expr.operationOf(row.rex()) instanceof Operation.Invoke call
        && call.routine().name().equals("$row")
        && requireNonNull(fields).stream().filter(field -> field.name().equals(name)).count() > 1) {
      throw binding.error(Problem.AMBIGUOUS_COLUMN, name);
    }
    return index < 0 ? null : typing.field(row, index);
  }

  private Typed field(SqlNode written, String name) {
    Typed row = expressions.value(written);
    Typed field = findField(row, name);
    field = field != null ? field : binding.rules.calls().computedField(name, row, written, scope);
    if (field != null) {
      return field;
    } else if (lacksLabels(row)) {
      throw notComposite(row);
    } else if (!row.type().isRow()) {
      throw SqlState.WRONG_OBJECT_TYPE.error(
          "column notation .%s applied to type %s, which is not a composite type",
          name, row.type());
    }
    throw row.type().is(PseudoTypes.RECORD)
        ? SqlState.UNDEFINED_COLUMN.error(
            "could not identify column \"%s\" in record data type", name)
        : SqlState.UNDEFINED_COLUMN.error(
            "column \"%s\" not found in data type %s", name, row.type());
  }

  public static boolean isSlice(List<SqlNode> subscripts) {
    return subscripts.stream().anyMatch(Selection.Slice.class::isInstance);
  }

  private Typed subscript(Typed container, List<SqlNode> subscripts) {
    Typed own = binding.rules.expressions().subscript(container, subscripts, scope);
    if (own != null) {
      return own;
    }
    List<RexNode> arguments = bounds(container, subscripts);
    arguments.add(0, container.rex());
    boolean slice = isSlice(subscripts);
    return typing.result(
        typing.intrinsic(
            slice ? "$slice" : "$element",
            slice ? container.type() : container.type().element(),
            arguments),
        List.of(container));
  }

  /** The subscripts; for a slice, two for each dimension. */
  private List<RexNode> bounds(Typed container, List<SqlNode> subscripts) {
    if (!container.type().isArray()) {
      throw binding.error(
          Problem.NOT_SUBSCRIPTABLE, typing.nameOf(typing.settle(container).type()));
    }
    ArrayValue.checkDimensions(subscripts.size());
    List<RexNode> bounds = new ArrayList<>();
    for (SqlNode subscript : subscripts) {
      if (subscript instanceof Selection.Slice slice) {
        for (SqlNode bound : Arrays.asList(slice.lowerBound(), slice.upperBound())) {
          bounds.add(bound == null ? Exprs.internal("") : index(bound));
        }
      } else {
        if (isSlice(subscripts)) {
          bounds.add(Exprs.constant(1, typing.integer()));
        }
        bounds.add(index(subscript));
      }
    }
    return bounds;
  }

  private RexNode index(SqlNode subscript) {
    Typed value = expressions.value(subscript, typing.integer());
    Typed index = typing.coerce(value, typing.integer(), CastContext.ASSIGNMENT);
    boolean rounds = !value.isUntyped() && !value.type().name().startsWith("int");
    if (index == null || (rounds && binding.profile.has(Switch.BASIC_ARRAYS))) {
      throw Binding.at(
          subscript, binding.error(Problem.SUBSCRIPT_TYPE, typing.settle(value).type()));
    }
    return index.rex();
  }

  /** A column's value after an assignment to the part of it that a target selects. */
  public Typed assign(Column column, Typed current, SqlNode target, Typed value) {
    List<Selection> path = new ArrayList<>();
    for (SqlNode step = target; step instanceof Selection selection; step = selection.container()) {
      path.add(0, selection);
    }
    return path.isEmpty()
        ? typing.assign(value, column)
        : assign(current, path, value, column.name());
  }

  private Typed assign(Typed container, List<Selection> path, Typed value, String name) {
    if (path.isEmpty()) {
      return typing.assign(value, Column.plain(name, container.type(), "", Collation.DEFAULT));
    }
    Selection step = path.get(0);
    List<Selection> rest = path.subList(1, path.size());
    if (!(step instanceof Selection.Subscript subscript)) {
      String label = step instanceof Selection.Field field ? field.name() : "";
      List<Field> fields = container.type().fields();
      int index =
          fields == null ? -1 : Iterables.indexOf(fields, field -> field.name().equals(label));
      if (index < 0) {
        throw (fields == null ? SqlState.DATATYPE_MISMATCH : SqlState.UNDEFINED_COLUMN)
            .error(
                "cannot assign to field \"%s\" of column \"%s\" because there is no such column in data type %s",
                label, name, container.type());
      }
      RexNode field = assign(typing.field(container, index), rest, value, label).rex();
      return Typed.of(
          typing.intrinsic(
              "$set_field", container.type(), container.rex(), Exprs.internal(index), field));
    }
    List<SqlNode> subscripts = subscript.subscripts();
    RexNode part = assign(subscript(container, subscripts), rest, value, name).rex();
    Typed own = binding.rules.expressions().withSubscript(container, subscripts, part, scope);
    if (own != null) {
      return own;
    }
    List<RexNode> arguments = new ArrayList<>(List.of(container.rex(), part));
    arguments.addAll(bounds(container, subscripts));
    String routine = isSlice(subscripts) ? "$set_slice" : "$set_element";
    return Typed.of(typing.intrinsic(routine, container.type(), arguments));
  }
}
