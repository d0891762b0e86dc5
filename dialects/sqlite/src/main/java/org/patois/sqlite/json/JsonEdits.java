package org.patois.sqlite.json;

import com.google.common.base.Ascii;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.sqlite.json.JsonPath.Edit;
import org.patois.sqlite.json.Node.Kind;
import org.patois.sqlite.value.Values;

/** Functions that give a changed copy of a document. */
public final class JsonEdits {
  private JsonEdits() {}

  @SqlFunction(
      value = {
        "json_set() -> json",
        "json_insert() -> json",
        "json_replace() -> json",
        "json_array_insert() -> json",
        "json_remove() -> json",
        "json_extract() -> json"
      },
      help = "NULL.",
      safe = true)
  public static @Nullable Object nothing() {
    return null;
  }

  @SqlFunction(value = "json_set(variadic json) -> json", help = "Puts values at paths.")
  public static @Nullable Object set(@Nullable Object[] arguments) {
    return edit(arguments, Edit.SET);
  }

  @SqlFunction(
      value = "json_insert(variadic json) -> json",
      help = "Puts values at paths that hold none.")
  public static @Nullable Object insert(@Nullable Object[] arguments) {
    return edit(arguments, Edit.INSERT);
  }

  @SqlFunction(
      value = "json_replace(variadic json) -> json",
      help = "Puts values at paths that hold one.")
  public static @Nullable Object replace(@Nullable Object[] arguments) {
    return edit(arguments, Edit.REPLACE);
  }

  @SqlFunction(
      value = "json_array_insert(variadic json) -> json",
      help = "Puts values before array elements.")
  public static @Nullable Object arrayInsert(@Nullable Object[] arguments) {
    return edit(arguments, Edit.ARRAY_INSERT);
  }

  private static @Nullable Object edit(@Nullable Object[] arguments, Edit edit) {
    if (arguments.length % 2 == 0) {
      throw Values.error(
          "json_%s() needs an odd number of arguments", Ascii.toLowerCase(edit.name()));
    }
    Object document = arguments[0];
    if (document == null) {
      return null;
    }
    Node root = Node.parse(document);
    for (int i = 1; i < arguments.length; i += 2) {
      Object path = arguments[i];
      if (path != null) {
        JsonPath.checkStart(Values.toText(path));
        Object value = arguments[i + 1];
        Node node =
            value instanceof Double real && real.isInfinite()
                ? new Node(Kind.REAL, real < 0 ? "-9e999" : "9e999")
                : Node.of(value);
        root = JsonPath.edit(root, Values.toText(path), edit, node);
      }
    }
    return root.toJson();
  }

  @SqlFunction(
      value = "json_remove(variadic value) -> json",
      help = "Removes the elements at paths.")
  public static @Nullable Object remove(@Nullable Object[] arguments) {
    Object document = arguments[0];
    if (document == null) {
      return null;
    }
    Node root = Node.parse(document);
    for (int i = 1; i < arguments.length; i++) {
      Object path = arguments[i];
      if (path == null || Values.toText(path).equals("$")) {
        return null;
      }
      JsonPath.edit(root, Values.toText(path), Edit.REMOVE, root);
    }
    return root.toJson();
  }

  @SqlFunction(
      value = "json_patch(value, value) -> json",
      help = "Applies an RFC 7396 merge patch.",
      strict = false)
  public static @Nullable Object patch(@Nullable Object document, @Nullable Object patch) {
    Node target = document == null ? null : Node.parse(document);
    return target == null || patch == null ? null : merge(target, Node.parse(patch)).toJson();
  }

  private static Node merge(Node target, Node patch) {
    if (patch.kind != Kind.OBJECT) {
      return patch;
    }
    Node result = target.kind == Kind.OBJECT ? target : new Node(Kind.OBJECT);
    for (int i = 0; i < patch.children.size(); i += 2) {
      Node label = patch.children.get(i);
      Node change = patch.children.get(i + 1);
      int index = result.indexOf(label.text());
      if (index >= 0 && change.kind == Kind.NULL) {
        result.children.subList(index - 1, index + 1).clear();
      } else if (index >= 0) {
        result.children.set(index, merge(result.children.get(index), change));
      } else if (change.kind != Kind.NULL) {
        result.children.addAll(List.of(label, merge(new Node(Kind.NULL), change)));
      }
    }
    return result;
  }
}
