package org.patois.flink.value;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.DefaultSerializers;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.flink.table.types.logical.LogicalType;
import org.jspecify.annotations.Nullable;
import org.objenesis.strategy.StdInstantiatorStrategy;
import org.patois.error.SqlError;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/**
 * Kryo, told which objects are not to be copied: the types, collations and constants that each JVM
 * has itself, and the session.
 */
final class DialectKryo extends Kryo {
  private final Dialect dialect;
  private final Session session;
  private final TypeRecipes types;

  DialectKryo(Dialect dialect, Session session, ClassLoader loader) {
    this.dialect = dialect;
    this.session = session;
    this.types = new TypeRecipes(dialect.library());
    setClassLoader(loader);
    setRegistrationRequired(false);
    setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
    addDefaultSerializer(UUID.class, new DefaultSerializers.UUIDSerializer());
    // A registered class is written as a number, and any other by its name.
    Stream.concat(
            Stream.of(
                byte[].class, Object[].class, int[].class, BigDecimal.class, ArrayValue.class),
            types.builtIn.stream().map(DataType::valueClass))
        .forEach(this::register);
  }

  @Override
  @SuppressWarnings("rawtypes")
  public Serializer getDefaultSerializer(Class type) {
    Serializer<?> own = ofPlans(type);
    if (own != null) {
      return own;
    } else if (List.class.isAssignableFrom(type) && !Modifier.isPublic(type.getModifiers())) {
      // Kryo's own copies of the immutable lists take no null.
      return replaced(List.class, ArrayList::new, ArrayList.class, list -> list);
    } else if (Throwable.class.isAssignableFrom(type) || LogicalType.class.isAssignableFrom(type)) {
      return new JavaSerializer();
    } else if (type.isSynthetic() || type.getName().contains("$$Lambda")) {
      throw SqlError.unsupported("sending a function that needs the connection to Flink");
    }
    return Constants.keeping(type, () -> ofOwnFields(type));
  }

  private Serializer<?> ofOwnFields(Class<?> type) {
    if (Codec.class.isAssignableFrom(type)) {
      return replaced(Codec.class, types::owner, DataType.class, DataType::codec);
    } else if (Collation.class.isAssignableFrom(type)) {
      return replaced(Collation.class, this::nameOf, String.class, this::collation);
    }
    try {
      return super.getDefaultSerializer(type);
    } catch (InaccessibleObjectException classOfTheJdk) {
      return new JavaSerializer();
    }
  }

  private @Nullable Serializer<?> ofPlans(Class<?> type) {
    if (type == DataType.class) {
      return replaced(DataType.class, types::recipe, Object[].class, types::cook);
    } else if (type == Session.class) {
      return replaced(Session.class, own -> "", String.class, nothing -> session);
    } else if (type == Expr.class) {
      return replaced(Expr.class, Call::new, Call.class, Call::expr);
    } else if (type == RexInputRef.class) {
      return replaced(RexInputRef.class, Reference::new, Reference.class, Reference::rex);
    }
    return type == Method.class
        ? replaced(Method.class, MethodName::new, MethodName.class, MethodName::method)
        : null;
  }

  private String nameOf(Collation collation) {
    if (collation.equals(dialect.defaultCollation())) {
      return "";
    }
    try {
      if (collation(collation.name()).equals(collation)) {
        return collation.name();
      }
    } catch (SqlError unknown) {
      unknown.rethrowIfFinal();
    }
    throw SqlError.unsupported("the collation \"" + collation.name() + "\" on Flink");
  }

  private Collation collation(String name) {
    return name.isEmpty()
        ? dialect.defaultCollation()
        : name.equals(Collation.DEFAULT.name()) ? Collation.DEFAULT : dialect.collation(name);
  }

  /** Writes another object in the place of each one, and makes the first from it again. */
  private static <T, S> Serializer<T> replaced(
      Class<T> own, Function<T, S> toSubstitute, Class<S> substitute, Function<S, T> back) {
    return new Serializer<>() {
      @Override
      public void write(Kryo kryo, Output output, T object) {
        kryo.writeObject(output, toSubstitute.apply(own.cast(object)));
      }

      @Override
      public T read(Kryo kryo, Input input, Class<? extends T> type) {
        return back.apply(kryo.readObject(input, substitute));
      }
    };
  }

  private record Call(Operation operation, DataType type, List<RexNode> operands) {
    Call(Expr expr) {
      this(expr.operation(), expr.dataType(), expr.getOperands());
    }

    Expr expr() {
      return Expr.of(operation, type, operands);
    }
  }

  private record Reference(int index, DataType type) {
    Reference(RexInputRef column) {
      this(column.getIndex(), Exprs.typeOf(column));
    }

    RexInputRef rex() {
      return new RexInputRef(index, type);
    }
  }

  private record MethodName(Class<?> holder, String name, List<Class<?>> parameters) {
    MethodName(Method method) {
      this(method.getDeclaringClass(), method.getName(), List.of(method.getParameterTypes()));
    }

    Method method() {
      try {
        return holder.getDeclaredMethod(name, parameters.toArray(Class<?>[]::new));
      } catch (NoSuchMethodException e) {
        throw new IllegalStateException("a worker has another release of " + holder, e);
      }
    }
  }
}
