package org.patois.testdata.concurrency;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.MutableGraph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The committed transactions of a run in which each key holds a list, and each write appends a new
 * number to one. A list therefore tells the order of its writes, and a read all that it saw.
 */
final class History {
  /** What a transaction read, by key, and appended. */
  record Transaction(List<Read> reads, List<Append> appends) {}

  record Read(int key, List<Integer> list) {}

  record Append(int key, int number) {}

  private final List<Transaction> transactions;
  private final Map<Integer, List<Integer>> lists;

  /** Takes the lists as they are at the end. */
  History(List<Transaction> transactions, Map<Integer, List<Integer>> lists) {
    this.transactions = transactions;
    this.lists = lists;
  }

  private List<Integer> list(int key) {
    return lists.getOrDefault(key, List.of());
  }

  /** Lost updates, and writes or reads of what never committed. */
  List<String> faults() {
    List<String> faults = new ArrayList<>();
    int appends = 0;
    for (Transaction transaction : transactions) {
      for (Append append : transaction.appends) {
        appends++;
        if (!list(append.key).contains(append.number)) {
          faults.add("lost: " + append);
        }
      }
      for (Read read : transaction.reads) {
        List<Integer> all = list(read.key);
        if (!read.list.equals(all.subList(0, Math.min(all.size(), read.list.size())))) {
          faults.add("never was: " + read);
        }
      }
    }
    int stored = lists.values().stream().mapToInt(List::size).sum();
    if (stored != appends) {
      faults.add(stored + " numbers are stored, of " + appends);
    }
    return faults;
  }

  /** Whether no serial order of the transactions gives the same reads and lists. */
  boolean hasCycle() {
    MutableGraph<Integer> before = GraphBuilder.directed().allowsSelfLoops(true).build();
    Map<Integer, Integer> writers = new HashMap<>();
    for (int i = 0; i < transactions.size(); i++) {
      for (Append append : transactions.get(i).appends) {
        writers.put(append.number, i);
      }
    }
    for (List<Integer> list : lists.values()) {
      for (int i = 1; i < list.size(); i++) {
        before.putEdge(writers.get(list.get(i - 1)), writers.get(list.get(i)));
      }
    }
    for (int i = 0; i < transactions.size(); i++) {
      for (Read read : transactions.get(i).reads) {
        int seen = read.list.size();
        if (seen > 0) {
          before.putEdge(writers.get(read.list.get(seen - 1)), i);
        }
        if (seen < list(read.key).size()) {
          before.putEdge(i, writers.get(list(read.key).get(seen)));
        }
      }
    }
    return hasCycle(before);
  }

  /** Takes away the nodes that nothing precedes. A search in depth would overflow the stack. */
  private static boolean hasCycle(MutableGraph<Integer> graph) {
    Deque<Integer> candidates = new ArrayDeque<>(graph.nodes());
    candidates.forEach(node -> graph.removeEdge(node, node));
    while (!candidates.isEmpty()) {
      Integer node = candidates.remove();
      if (graph.nodes().contains(node) && graph.inDegree(node) == 0) {
        candidates.addAll(graph.successors(node));
        graph.removeNode(node);
      }
    }
    return !graph.nodes().isEmpty();
  }
}
