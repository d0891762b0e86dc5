package org.patois.sqlite.json;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.sqlite.value.SqliteNumbers;

/** json_each and json_tree. An element's id is its offset in the binary form of the document. */
public final class JsonWalk {
  private static final String COLUMNS =
      "(json value, root text = $) -> table(key value, value json, type text, atom value, id integer, parent integer, fullkey text, path text)";

  private final Map<Node, Integer> payloads = new IdentityHashMap<>();
  private final Map<Node, Long> ids = new IdentityHashMap<>();
  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private final Node root;

  private JsonWalk(Object document) {
    root = Node.parse(document);
    ids.put(root, 0L);
    number(root, 0);
  }

  @SqlFunction(
      value = "json_each" + COLUMNS,
      help = "A row for each child of the element at a path.",
      strict = false)
  public static Iterator<@Nullable Object[]> each(
      @Nullable Object document, @Nullable String path) {
    JsonWalk walk = document == null ? null : new JsonWalk(document);
    if (walk == null || path == null) {
      return Collections.emptyIterator();
    }
    Node start = JsonPath.find(walk.root, path);
    if (start != null && start.isContainer()) {
      walk.addChildren(start, path, false);
    } else if (start != null) {
      walk.add(start, null, null, path, path);
    }
    return walk.rows.iterator();
  }

  @SqlFunction(
      value = "json_tree" + COLUMNS,
      help = "A row for the element at a path, and for everything in it.",
      strict = false)
  public static Iterator<@Nullable Object[]> tree(
      @Nullable Object document, @Nullable String path) {
    JsonWalk walk = document == null ? null : new JsonWalk(document);
    if (walk == null || path == null) {
      return Collections.emptyIterator();
    }
    Node start = JsonPath.find(walk.root, path);
    if (start != null) {
      int split = walk.parentLength(path, start);
      walk.add(start, keyOf(path.substring(split)), null, path, path.substring(0, split));
      walk.addChildren(start, path, true);
    }
    return walk.rows.iterator();
  }

  /** SQLite finds the parent of the starting element only if that is its first child. */
  private int parentLength(String path, Node start) {
    int split =
        path.endsWith("\"")
            ? path.lastIndexOf(".\"", path.length() - 3)
            : Math.max(path.lastIndexOf('.'), path.lastIndexOf('['));
    Node parent = split < 1 ? null : JsonPath.find(root, path.substring(0, split));
    return parent != null
            && parent.children.indexOf(start) == (parent.kind == Node.Kind.OBJECT ? 1 : 0)
        ? split
        : 1;
  }

  private static @Nullable Object keyOf(String step) {
    if (step.startsWith("[")) {
      return SqliteNumbers.parseInteger(step.substring(1));
    }
    return step.isEmpty()
        ? null
        : step.startsWith(".\"") ? step.substring(2, step.length() - 1) : step.substring(1);
  }

  /** A member's id is that of its label. */
  private void number(Node node, long start) {
    long offset = start + BinaryJson.size(node, payloads) - BinaryJson.payloadSize(node, payloads);
    long previous = offset;
    for (int i = 0; i < node.children.size(); i++) {
      Node child = node.children.get(i);
      ids.put(child, node.kind == Node.Kind.OBJECT ? previous : offset);
      number(child, offset);
      previous = offset;
      offset += BinaryJson.size(child, payloads);
    }
  }

  private void addChildren(Node parent, String path, boolean deep) {
    boolean object = parent.kind == Node.Kind.OBJECT;
    for (int i = 0; i < parent.children.size(); i++) {
      Node label = object ? parent.children.get(i++) : null;
      Node child = parent.children.get(i);
      String fullKey = path + (label == null ? "[" + i + "]" : "." + quoteIfNeeded(label.spelling));
      add(
          child,
          label == null ? (Object) (long) i : label.text(),
          deep ? ids.get(parent) : null,
          fullKey,
          path);
      if (deep) {
        addChildren(child, fullKey, true);
      }
    }
  }

  private static String quoteIfNeeded(String label) {
    boolean plain =
        !label.isEmpty()
            && !SqliteNumbers.isDigit(label.charAt(0))
            && label.chars().allMatch(JsonReader::isAlphanumeric);
    return plain ? label : '"' + label + '"';
  }

  private void add(
      Node node, @Nullable Object key, @Nullable Long parent, String fullKey, String path) {
    Object value = node.toValue();
    rows.add(
        new @Nullable Object[] {
          key,
          value,
          node.kind.typeName,
          node.isContainer() ? null : value,
          ids.get(node),
          parent,
          fullKey,
          path
        });
  }
}
