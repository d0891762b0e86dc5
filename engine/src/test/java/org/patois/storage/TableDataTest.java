package org.patois.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.catalog.HostTable;
import org.patois.catalog.TableDefinition;
import org.patois.engine.Arguments;
import org.patois.engine.Engine;
import org.patois.engine.Options;
import org.patois.eval.Frame;
import org.patois.execution.Codegen;
import org.patois.session.Session;
import org.patois.transaction.Database;
import org.patois.typing.Dialect;

/** Versions of a table, and of its indexes, against a sorted map that gets the same changes. */
class TableDataTest {
  private final Dialect dialect = Dialect.named("postgresql");
  private final Database database = new Database(dialect.profile().family());
  private final Frame frame = new Frame(new Session());
  private final Engine engine = connect();

  private record Version(TableData data, TreeMap<Long, List<Object>> rows) {
    Version fork() {
      return new Version(data.fork(), new TreeMap<>(rows));
    }
  }

  private Engine connect() {
    return new Engine(
        dialect,
        database,
        dialect.newSession(),
        new Options(true, Codegen.AUTO, false, null, 1),
        HostTable.Finder.NONE);
  }

  private static void run(Engine on, String script) {
    on.parse(script, false).statements().forEach(one -> on.execute(one, Arguments.NONE, 0));
  }

  private TableData table() {
    Snapshot committed = database.committed();
    return committed.table(
        (TableDefinition) Iterables.getOnlyElement(committed.catalog().objects()));
  }

  private Version create() {
    run(
        engine,
        "CREATE TABLE t (a bigint, b text); CREATE INDEX a ON t (a); CREATE INDEX b ON t (b DESC, a)");
    return new Version(table(), new TreeMap<>());
  }

  /** Makes a run of changes of mostly one kind, to the rows that pass a test. */
  private void change(Version version, LongPredicate own, Random random) {
    int count = (int) Math.pow(5000, random.nextDouble());
    int usual = random.nextInt(4);
    long near = version.rows.isEmpty() ? 0 : random.nextLong(version.rows.lastKey() + 1);
    for (int i = 0; i < count; i++) {
      int kind = random.nextInt(10) == 0 ? random.nextInt(4) : usual;
      Long id = version.rows.ceilingKey(near += random.nextInt(3));
      Object[] row = {
        kind == 0
            ? (Object) (near + i)
            : random.nextInt(20) == 0 ? null : random.nextLong(50) << random.nextInt(40),
        random.nextInt(9) == 0 ? null : text(random)
      };
      if (kind < 2) {
        id = version.data.newId();
        version.data.insert(id, row, frame);
        version.rows.put(id, Arrays.asList(row));
      } else if (id != null && own.test(id) && kind == 2) {
        Object[] old = version.rows.get(id).toArray();
        int kept = random.nextInt(2);
        row[kept] = old[kept];
        version.data.update(id, old, row, frame);
        version.rows.put(id, Arrays.asList(row));
      } else if (id != null && own.test(id)) {
        version.data.delete(id, version.rows.remove(id).toArray(), frame);
      }
    }
    version.data.finish();
  }

  /** Strings that share starts of many lengths, also up to a character that is not ASCII. */
  private static String text(Random random) {
    List<String> starts =
        List.of("", "k", "key number ", "key number 1234567", "k\u00e9y ", "k\u007f");
    return starts.get(random.nextInt(starts.size()))
        + Integer.toString(random.nextInt(1 << random.nextInt(30)), 3).substring(1);
  }

  private static void check(Version version, Random random) {
    version.rows.forEach(
        (id, row) -> assertEquals(row, Arrays.asList(version.data.rows().row(id))));
    assertEquals(version.rows.size(), version.data.rows().count());
    if (random.nextInt(3) == 0) {
      List<Object> scanned = new ArrayList<>();
      version.data.rows().forEach((id, row) -> scanned.add(Map.entry(id, Arrays.asList(row))));
      assertEquals(List.copyOf(version.rows.entrySet()), scanned);
    }
    Comparator<Long> byNumber =
        Comparator.comparing(
            id -> (Long) version.rows.get(id).get(0),
            Comparator.nullsLast(Comparator.naturalOrder()));
    long low = random.nextInt(5000);
    long high = low + random.nextInt(500);
    List<Long> between =
        version.rows.keySet().stream()
            .filter(id -> version.rows.get(id).get(0) instanceof Long a && a > low && a <= high)
            .sorted(byNumber)
            .toList();
    KeyRange range = new KeyRange(new Object[] {(int) low}, false, new Object[] {high}, true);
    assertEquals(between, ids(version.data.index("a").cursor(range, false)));
    assertEquals(Lists.reverse(between), ids(version.data.index("a").cursor(range, true)));
    Comparator<Long> byText =
        Comparator.comparing(
            id -> (String) version.rows.get(id).get(1),
            Comparator.nullsFirst(Comparator.reverseOrder()));
    assertEquals(
        version.rows.keySet().stream().sorted(byText.thenComparing(byNumber)).toList(),
        ids(version.data.index("b").cursor(KeyRange.ALL, false)));
    for (int i = 0; i < 20; i++) {
      String sought = text(random);
      assertEquals(
          version.rows.keySet().stream()
              .filter(id -> sought.equals(version.rows.get(id).get(1)))
              .sorted(byNumber)
              .toList(),
          ids(version.data.index("b").cursor(KeyRange.of(new Object[] {sought}), false)));
    }
  }

  private static List<Long> ids(IndexCursor cursor) {
    List<Long> ids = new ArrayList<>();
    for (long id = cursor.next(); id >= 0; id = cursor.next()) {
      ids.add(id);
    }
    return ids;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void twoDraftsMergeAndOlderVersionsStayAsTheyWere(int seed) {
    Random random = new Random(seed);
    Version committed = create();
    for (int round = 0; round < 15; round++) {
      Version first = committed.fork();
      Version second = committed.fork();
      Version both = committed.fork();
      for (int turn = 0; turn < 2; turn++) {
        change(first, id -> id % 2 == 0, random);
        change(second, id -> id % 2 == 1, random);
      }
      both.rows
          .keySet()
          .removeIf(id -> !first.rows.containsKey(id) || !second.rows.containsKey(id));
      for (Version draft : List.of(first, second)) {
        Version base = committed;
        draft.rows.forEach(
            (id, row) -> {
              if (base.rows.get(id) != row) {
                both.rows.put(id, row);
              }
            });
      }
      first.data.becomeCommitted();
      Version merged = new Version(second.data.rebased(first.data, frame), both.rows);
      merged.data.becomeCommitted();
      check(merged, random);
      check(List.of(committed, first, second).get(round % 3), random);
      committed = merged;
    }
  }

  @Test
  void rowsThatAreDeletedLeaveNoChunksAndFewSlots() {
    create();
    run(
        engine,
        "INSERT INTO t SELECT g FROM generate_series(0, 200000) g; DELETE FROM t WHERE a % 100 > 0 OR a < 150000");
    List<Chunk> chunks = Lists.newArrayList(table().rows().chunks());
    assertEquals(13, chunks.size());
    assertTrue(chunks.stream().mapToInt(Chunk::size).sum() <= 2 * table().rows().count());
  }

  @Test
  void anOldVersionIsFreedOnceNoSnapshotHasIt() {
    create();
    run(engine, "INSERT INTO t VALUES (1, 'x')");
    WeakReference<TableData> old = new WeakReference<>(table());
    Engine reader = connect();
    run(reader, "BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT * FROM t");
    run(engine, "UPDATE t SET a = 2; UPDATE t SET a = 3");
    System.gc();
    assertEquals(1L, old.get().rows().row(0)[0]);
    run(reader, "COMMIT");
    for (int i = 0; i < 10 && old.get() != null; i++) {
      System.gc();
    }
    assertEquals(null, old.get());
    run(reader, "SELECT 1");
  }
}
