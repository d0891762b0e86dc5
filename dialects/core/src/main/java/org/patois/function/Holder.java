package org.patois.function;

/**
 * A class that declares functions, and need not be loaded yet.
 *
 * @param neighbour the class itself, or another of its package
 */
record Holder(Class<?> neighbour, String name) {
  Class<?> load() {
    try {
      return name.equals(neighbour.getName())
          ? neighbour
          : Class.forName(name, false, neighbour.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("a library declares a class that is missing", e);
    }
  }
}
