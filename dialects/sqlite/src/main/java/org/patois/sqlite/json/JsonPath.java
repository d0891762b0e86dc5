package org.patois.sqlite.json;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.session.Limits;
import org.patois.sqlite.json.Node.Kind;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.sqlite.value.Values;
import org.patois.type.Utf8;

/**
 * Follows a path such as {@code $.a[2]}. It is read step by step, so a fault after a step that
 * finds nothing goes unnoticed, as in SQLite.
 */
final class JsonPath {
  /** What to do at the end of the path. */
  enum Edit {
    NONE,
    REMOVE,
    REPLACE,
    INSERT,
    SET,
    ARRAY_INSERT
  }

  private static final Pattern INDEX = Pattern.compile("\\[(?:(\\d+)|#(?:-(\\d+))?)]");

  private final String path;
  private final String shown;
  private final Edit edit;
  private final Node value;

  private JsonPath(String path, String shown, Edit edit, Node value) {
    this.path = Utf8.beforeNul(path);
    this.shown = shown;
    this.edit = edit;
    this.value = value;
    if (!path.startsWith("$")) {
      throw bad();
    }
  }

  static @Nullable Node find(Node root, String path) {
    return find(root, path, path);
  }

  /** For a path made from an abbreviation, which errors show in its place. */
  static @Nullable Node find(Node root, String path, String shown) {
    return new JsonPath(path, shown, Edit.NONE, root).follow(root, 1, 0);
  }

  static void checkStart(String path) {
    if (!path.startsWith("$")) {
      throw bad(path);
    }
  }

  /** Edits a document, and returns its new root. */
  static Node edit(Node root, String path, Edit edit, Node value) {
    if (path.equals("$")) {
      return edit == Edit.REPLACE || edit == Edit.SET ? value : root;
    }
    new JsonPath(path, path, edit, value).follow(root, 1, 0);
    return root;
  }

  private SqlError bad() {
    return bad(shown);
  }

  private static SqlError bad(String path) {
    return Values.error(
        "bad JSON path: '%s'", Utf8.printable(Utf8.beforeNul(path)).replace("'", "''"));
  }

  private @Nullable Node follow(Node node, int position, int depth) {
    if (position == path.length()) {
      return node;
    }
    if (depth >= Limits.NESTING) {
      throw Values.error("JSON path too deep");
    }
    return switch (path.charAt(position)) {
      case '.' -> member(node, position + 1, depth);
      case '[' -> node.kind == Kind.ARRAY ? element(node, position, depth) : null;
      default -> throw bad();
    };
  }

  private @Nullable Node member(Node node, int start, int depth) {
    int end = start;
    Node label;
    if (path.startsWith("\"", start)) {
      for (end++; end < path.length() && path.charAt(end) != '"'; end++) {
        end += path.charAt(end) == '\\' ? 1 : 0;
      }
      if (end >= path.length()) {
        throw bad();
      }
      String quoted = path.substring(start + 1, end++);
      label = new Node(quoted.contains("\\") ? Kind.JSON5_TEXT : Kind.RAW_TEXT, quoted);
    } else {
      while (end < path.length() && path.charAt(end) != '.' && path.charAt(end) != '[') {
        end++;
      }
      if (end == start) {
        throw bad();
      }
      label = new Node(Kind.RAW_TEXT, path.substring(start, end));
    }
    if (node.kind != Kind.OBJECT) {
      return null;
    }
    int index = node.indexOf(label.text());
    if (edit == Edit.ARRAY_INSERT && (index < 0 ? !path.endsWith("]") : end == path.length())) {
      throw Values.error("not an array element: '%s'", shown.replace("'", "''"));
    }
    return index < 0 ? create(node, label, end, depth) : enter(node, index, end, depth);
  }

  private @Nullable Node element(Node node, int start, int depth) {
    Matcher step = INDEX.matcher(path).region(start, path.length());
    if (!step.lookingAt()) {
      throw bad();
    }
    int size = node.children.size();
    long index =
        step.group(1) != null
            ? SqliteNumbers.parseInteger(step.group(1))
            : size - (step.group(2) == null ? 0 : SqliteNumbers.parseInteger(step.group(2)));
    if (index < 0 || index > size) {
      return null;
    }
    return index == size
        ? create(node, null, step.end(), depth)
        : enter(node, (int) index, step.end(), depth);
  }

  private @Nullable Node enter(Node parent, int index, int position, int depth) {
    Node child = parent.children.get(index);
    if (position == path.length()) {
      switch (edit) {
        case REMOVE ->
            parent
                .children
                .subList(parent.kind == Kind.OBJECT ? index - 1 : index, index + 1)
                .clear();
        case REPLACE, SET -> parent.children.set(index, value);
        case ARRAY_INSERT -> parent.children.add(index, value);
        default -> {}
      }
    }
    return follow(child, position, depth + 1);
  }

  /** Appends the value, inside whatever containers the rest of the path asks for. */
  private @Nullable Node create(Node parent, @Nullable Node label, int position, int depth) {
    if (edit.compareTo(Edit.INSERT) < 0) {
      return null;
    }
    Node child =
        position == path.length()
            ? value
            : new Node(path.charAt(position) == '.' ? Kind.OBJECT : Kind.ARRAY);
    Node found = follow(child, position, depth + 1);
    if (found != null) {
      parent.children.addAll(label == null ? List.of(child) : List.of(label, child));
    }
    return found;
  }
}
