package org.patois.function;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What each of our classes declares, so that a library reads a class only when a statement needs
 * it. An index is a resource in a module's top package. Each line has a class and then, after tabs,
 * the names of its routines and its casts, as {@code from -> to}. A test keeps it current.
 */
public final class DeclarationIndex {
  public static final String RESOURCE = "declarations.tsv";

  private static final String OURS = "org.patois.";
  private static final Map<String, Map<String, List<String>>> BY_PACKAGE =
      new ConcurrentHashMap<>();

  private DeclarationIndex() {}

  /** The package whose index would list a class; null if the class is not ours. */
  private static @Nullable String homeOf(String name) {
    int end = name.indexOf('.', OURS.length());
    return name.startsWith(OURS) && end > 0 ? name.substring(0, end) : null;
  }

  /** What the index should say of a class. */
  public static SortedSet<String> scan(Class<?> holder) {
    return Declarations.keys(holder);
  }

  /** What the index says of a class, or else what the class itself does. */
  static Iterable<String> keys(Holder holder) {
    String home = homeOf(holder.name());
    List<String> keys =
        home == null
            ? null
            : BY_PACKAGE
                .computeIfAbsent(home, name -> read(holder.neighbour(), name))
                .get(holder.name());
    return keys != null ? keys : scan(holder.load());
  }

  private static Map<String, List<String>> read(Class<?> holder, String home) {
    Map<String, List<String>> index = new HashMap<>();
    try (InputStream in =
        holder.getResourceAsStream("/" + home.replace('.', '/') + "/" + RESOURCE)) {
      String text = in == null ? "" : new String(in.readAllBytes(), StandardCharsets.UTF_8);
      for (String line : text.split("\n", -1)) {
        List<String> fields = List.of(line.strip().split("\t", -1));
        index.put(fields.get(0), fields.subList(1, fields.size()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return index;
  }
}
