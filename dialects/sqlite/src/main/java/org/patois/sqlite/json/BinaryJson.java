package org.patois.sqlite.json;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.session.Limits;
import org.patois.sqlite.json.Node.Kind;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.type.Utf8;

/** The layout of SQLite's JSONB: a header with a type and a size, then the payload. */
final class BinaryJson {
  private static final List<Kind> KINDS = List.of(Kind.values());

  private BinaryJson() {}

  /** Whether SQLite takes a blob for JSONB, which it decides by the first header alone. */
  static boolean isClaimedBy(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    long size = payloadSize(in);
    if (size < 0
        || size != in.remaining()
        || (size > 0 && (bytes[0] & 15) <= Kind.FALSE.ordinal())) {
      return false;
    }
    // Short JSON text may begin with what is also a fitting header.
    boolean likeText =
        size <= 7 && (bytes[0] == '{' || bytes[0] == '[' || SqliteNumbers.isDigit(bytes[0]));
    return !likeText || read(bytes) != null;
  }

  /** The document in a blob that claims to be JSONB. SQLite reads on where it is damaged. */
  static Node require(byte[] bytes) {
    Node root = read(bytes);
    if (root == null) {
      throw SqlError.unsupported("malformed JSON: reading a damaged binary document");
    }
    return root;
  }

  /** The document in a blob, or null if the blob is not well-formed JSONB. */
  static @Nullable Node read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Node root = read(in, 0);
    return in.hasRemaining() ? null : root;
  }

  /** Reads a header; gives -1 if it is none, or promises more than there is. */
  private static long payloadSize(ByteBuffer in) {
    int header = in.hasRemaining() ? in.get() & 0xFF : 0xFF;
    int sizeBytes = header >> 4 < 12 ? 0 : 1 << ((header >> 4) - 12);
    if ((header & 15) >= KINDS.size() || sizeBytes > in.remaining()) {
      return -1;
    }
    long size = sizeBytes == 0 ? header >> 4 : 0;
    for (int i = 0; i < sizeBytes; i++) {
      size = size << 8 | (in.get() & 0xFF);
    }
    return size > in.remaining() ? -1 : size;
  }

  private static @Nullable Node read(ByteBuffer in, int depth) {
    int start = in.position();
    long size = payloadSize(in);
    if (size < 0 || depth >= Limits.NESTING) {
      return null;
    }
    int header = in.get(start);
    if ((header & 15) <= Kind.FALSE.ordinal() && in.position() > start + 1) {
      return null;
    }
    ByteBuffer payload = in.slice(in.position(), (int) size);
    in.position(in.position() + (int) size);
    Node node = new Node(KINDS.get(header & 15));
    if (!node.isContainer()) {
      byte[] bytes = new byte[(int) size];
      payload.get(bytes);
      return scalar(new Node(node.kind, Utf8.decode(bytes)));
    }
    while (payload.hasRemaining()) {
      Node child = read(payload, depth + 1);
      boolean isLabel = node.kind == Kind.OBJECT && node.children.size() % 2 == 0;
      if (child == null
          || (isLabel && !(child.kind.typeName.equals("text") && payload.hasRemaining()))) {
        return null;
      }
      node.children.add(child);
    }
    return node;
  }

  /** The node, if its payload is spelled as its type says. */
  private static @Nullable Node scalar(Node node) {
    if (node.kind.compareTo(Kind.FALSE) <= 0 || node.kind == Kind.RAW_TEXT) {
      return node.kind == Kind.RAW_TEXT || node.spelling.isEmpty() ? node : null;
    }
    String quote =
        !node.kind.typeName.equals("text")
            ? ""
            : node.kind == Kind.JSON5_TEXT && node.spelling.contains("\"") ? "'" : "\"";
    Node again = new JsonReader(quote + node.spelling + quote).read();
    boolean fits =
        again != null
            && again.kind.typeName.equals(node.kind.typeName)
            && (quote.isEmpty() && node.kind != Kind.JSON5_REAL
                ? again.kind == node.kind
                : again.kind.compareTo(node.kind) <= 0);

    return fits ? node : null;
  }

  /** The bytes that a node takes, from which json_each derives its ids. */
  static int size(Node node, Map<Node, Integer> payloads) {
    int payload = payloadSize(node, payloads);
    return payload + (payload <= 11 ? 1 : payload <= 0xFF ? 2 : payload <= 0xFFFF ? 3 : 5);
  }

  static int payloadSize(Node node, Map<Node, Integer> known) {
    Integer size = known.get(node);
    if (size == null) {
      size = Utf8.encode(node.spelling).length;
      for (Node child : node.children) {
        size += size(child, known);
      }
      known.put(node, size);
    }
    return size;
  }
}
