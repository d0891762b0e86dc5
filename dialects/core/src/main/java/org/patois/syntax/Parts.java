package org.patois.syntax;

import com.google.common.base.Throwables;
import com.google.common.collect.MoreCollectors;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.session.Limits;

/** Lists, replaces and compares the nodes within the parts of a {@link Phrase}. */
final class Parts {
  private final Iterator<@Nullable SqlNode> replacements;

  /** How many more operands there are than before. The first list takes up the difference. */
  private int surplus;

  private Parts(@Nullable SqlNode[] operands, int before) {
    this.replacements = Arrays.asList(operands).iterator();
    this.surplus = operands.length - before;
  }

  /** An operator that knows its node's attributes, since Calcite copies a call through it. */
  static SqlOperator operator(
      String name, SqlKind kind, Span span, BiFunction<SqlNode[], Span, SqlCall> copy) {
    return new SqlSpecialOperator(name, kind) {

      @Override
      public SqlCall createCall(
          @Nullable SqlLiteral quantifier, SqlParserPos pos, @Nullable SqlNode... operands) {
        return copy.apply(operands, span.at(pos));
      }

      @Override
      public SqlNode rewriteCall(SqlValidator validator, SqlCall call) {
        return StockValidation.rewrite(validator, call);
      }

      @Override
      public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
        throw StockValidation.notRewritten();
      }
    };
  }

  /** The depth of a node with some parts, which is checked here so that no walk overflows. */
  static int depthAbove(@Nullable Object[] parts) {
    int deepest = 0;
    for (Object part : parts) {
      deepest = Math.max(deepest, depth(part));
    }
    Limits.checkNesting(deepest + 1);
    return deepest + 1;
  }

  /**
   * Every node that is parsed comes here, so the tests for classes go before the slower ones for
   * interfaces.
   */
  private static int depth(@Nullable Object part) {
    if (part instanceof Phrase phrase) {
      return phrase.depth();
    } else if (part instanceof SqlIdentifier
        || part instanceof String
        || part instanceof Boolean
        || part instanceof Enum
        || part instanceof Record) {
      return 0;
    } else if (part instanceof SqlLiteral || part instanceof SqlDynamicParam) {
      return 1;
    }
    int deepest = part instanceof Case choice ? choice.depth() : 0;
    if (part instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        deepest = Math.max(deepest, depth(list.get(i)));
      }
    }
    return deepest;
  }

  static List<SqlNode> nodes(@Nullable Object[] parts) {
    List<SqlNode> nodes = new ArrayList<>();
    collect(Arrays.asList(parts), nodes);
    return Collections.unmodifiableList(nodes);
  }

  private static void collect(@Nullable Object part, List<SqlNode> nodes) {
    if (part instanceof SqlNode node) {
      nodes.add(node);
    } else if (part instanceof List<?> list) {
      list.forEach(item -> collect(item, nodes));
    } else if (part instanceof Record && !(part instanceof Span)) {
      collect(components(part), nodes);
    }
  }

  /** Spans do not count: they say how something was written, not what it is. */
  static boolean equal(@Nullable Object a, @Nullable Object b) {
    if (a instanceof Span || b instanceof Span) {
      return true;
    } else if (a instanceof SqlNode node) {
      return b instanceof SqlNode other && node.equalsDeep(other, Litmus.IGNORE);
    } else if (a instanceof List<?> list && b instanceof List<?> other) {
      return list.size() == other.size()
          && IntStream.range(0, list.size()).allMatch(i -> equal(list.get(i), other.get(i)));
    }
    return a instanceof Record && b != null && a.getClass() == b.getClass()
        ? equal(components(a), components(b))
        : Objects.equals(a, b);
  }

  static boolean verdict(boolean equal, SqlNode node, @Nullable SqlNode other, Litmus litmus) {
    return equal ? litmus.succeed() : litmus.fail("{} != {}", node, other);
  }

  static <T> T copy(
      Class<T> type, @Nullable Object[] parts, @Nullable SqlNode[] operands, Span span) {
    List<@Nullable Object> arguments = new ArrayList<>(Arrays.asList(parts));
    arguments.add(span);
    Parts replacer = new Parts(operands, nodes(parts).size());
    if (replacer.surplus != 0
        && Arrays.stream(parts)
            .noneMatch(
                part ->
                    part instanceof List<?> list
                        && list.size() + replacer.surplus > 0
                        && !list.isEmpty()
                        && list.get(0) instanceof SqlNode)) {
      throw SqlError.unsupported(type.getSimpleName() + " with " + operands.length + " operands");
    }
    return replacer.rebuild(type, arguments);
  }

  private <T> T rebuild(Class<T> type, List<@Nullable Object> parts) {
    java.lang.reflect.Constructor<?> constructor =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(candidate -> candidate.getParameterCount() == parts.size())
            .collect(MoreCollectors.onlyElement());
    Type[] types = constructor.getGenericParameterTypes();
    @Nullable Object[] arguments = new Object[types.length];
    Arrays.setAll(arguments, i -> replace(parts.get(i), types[i]));
    try {
      constructor.setAccessible(true);
      return type.cast(constructor.newInstance(arguments));
    } catch (ReflectiveOperationException e) {
      Throwables.throwIfUnchecked(Throwables.getRootCause(e));
      throw new IllegalStateException(e);
    }
  }

  private @Nullable Object replace(@Nullable Object part, Type declared) {
    if (part instanceof SqlNode old) {
      return fit(replacements.next(), old, (Class<?>) declared);
    } else if (part instanceof List<?> list && !list.isEmpty()) {
      Type element = ((ParameterizedType) declared).getActualTypeArguments()[0];
      int size = list.size();
      if (list.get(0) instanceof SqlNode && size + surplus > 0) {
        size += surplus;
        surplus = 0;
      }
      return IntStream.range(0, size)
          .mapToObj(i -> replace(list.get(Math.min(i, list.size() - 1)), element))
          .toList();
    }
    return part instanceof Record && !(part instanceof Span)
        ? rebuild(part.getClass(), components(part))
        : part;
  }

  /** Some places take one class of node, into which a host's replacement must be converted. */
  private static SqlNode fit(@Nullable SqlNode node, SqlNode old, Class<?> declared) {
    SqlNode fitted = node;
    if (node != null && !declared.isInstance(node) && old instanceof Node place) {
      fitted = new StandardNodes(place.span()).as(declared, node);
    }
    if (fitted == null || !declared.isInstance(fitted)) {
      throw SqlError.unsupported(
          (node == null ? "null" : node.getKind()) + " in place of a " + declared.getSimpleName());
    }
    return fitted;
  }

  private static List<@Nullable Object> components(Object record) {
    List<@Nullable Object> values = new ArrayList<>();
    try {
      for (RecordComponent component : record.getClass().getRecordComponents()) {
        values.add(component.getAccessor().invoke(record));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("a record within a node must be public", e);
    }
    return values;
  }
}
