package org.patois.flink.value;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.google.common.base.Suppliers;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Writes a constant, such as {@code Ordering.NATURAL}, as its place among those that its class and
 * the classes around it declare. Code compares such objects by identity, so a copy would not do.
 */
final class Constants extends Serializer<Object> {
  private final List<Object> constants;
  private final Supplier<Serializer<?>> others;

  private Constants(List<Object> constants, Supplier<Serializer<?>> others) {
    this.constants = constants;
    this.others = Suppliers.memoize(others::get);
  }

  static Serializer<?> keeping(Class<?> type, Supplier<Serializer<?>> others) {
    List<Object> constants = new ArrayList<>();
    boolean open = !type.getModule().isNamed() && !Enum.class.isAssignableFrom(type);
    for (Class<?> holder = type; open && holder != null; holder = holder.getEnclosingClass()) {
      Arrays.stream(holder.getDeclaredFields())
          .filter(field -> Modifier.isStatic(field.getModifiers()))
          .filter(field -> Modifier.isFinal(field.getModifiers()))
          .filter(field -> field.getType().isAssignableFrom(type))
          .sorted(Comparator.comparing(Field::getName))
          .map(Constants::valueOf)
          .filter(type::isInstance)
          .forEach(constants::add);
    }
    return constants.isEmpty() ? others.get() : new Constants(constants, others);
  }

  private static Object valueOf(Field field) {
    try {
      field.setAccessible(true);
      return field.get(null);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  @SuppressWarnings("unchecked")
  private Serializer<Object> others() {
    return (Serializer<Object>) others.get();
  }

  @Override
  public void write(Kryo kryo, Output output, Object object) {
    int place = constants.size();
    while (place > 0 && constants.get(place - 1) != object) {
      place--;
    }
    output.writeVarInt(place, true);
    if (place == 0) {
      others().write(kryo, output, object);
    }
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<?> type) {
    int place = input.readVarInt(true);
    return place == 0 ? others().read(kryo, input, type) : constants.get(place - 1);
  }
}
