package org.patois.testdata.queries;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Expands a {@link QueryGrammar} at random, and keeps track of the names in scope. */
public final class QueryGenerator {
  private static final Pattern CHOICE = Pattern.compile("\\{([^{}]*)}");
  private static final Pattern SYMBOL = Pattern.compile("\\$(?:(\\w+):)?([\\^.]?)(\\w+)");

  private final QueryGrammar grammar;
  private final Random random;
  private int names;

  /** The tables of one SELECT; once it is grouped, also its keys by their kind. */
  private static final class Scope {
    final Scope outer;
    final List<String> aliases;
    final List<String> withItems = new ArrayList<>();
    final Map<String, List<String>> keys = new HashMap<>();
    boolean grouped;

    Scope(Scope outer, List<String> aliases) {
      this.outer = outer;
      this.aliases = aliases;
      withItems.addAll(outer == null ? List.of() : outer.withItems);
    }

    /** What the arguments of this query's aggregates see. */
    Scope ownRows() {
      return new Scope(null, aliases);
    }
  }

  public QueryGenerator(QueryGrammar grammar, long seed) {
    this.grammar = grammar;
    this.random = new Random(seed);
  }

  public String draw(String name, int depth) {
    names = 0;
    return expand(name, new Scope(null, List.of()), depth).replaceAll(" +", " ").strip();
  }

  private String pick(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }

  private String expand(String name, Scope around, int depth) {
    String template = pick(grammar.productions(name, depth <= 0));
    int below = grammar.nests(name, template) ? depth - 1 - random.nextInt(2) : depth;
    for (Matcher choice; (choice = CHOICE.matcher(template)).find(); ) {
      template =
          choice.replaceFirst(
              Matcher.quoteReplacement(pick(List.of(choice.group(1).split(";", -1)))));
    }
    Scope scope = template.contains("=>") ? new Scope(around, new ArrayList<>()) : around;
    Map<String, String> bound = new HashMap<>();
    List<String> parts = new ArrayList<>();
    for (String part : template.split("=>", -1)) {
      parts.add(
          parts.size() == 1 ? 0 : parts.size(),
          SYMBOL
              .matcher(part)
              .replaceAll(
                  symbol -> {
                    String word = symbol.group(3);
                    Scope seen =
                        symbol.group(2).equals("^")
                            ? scope.outer
                            : symbol.group(2).equals(".") ? scope.ownRows() : scope;
                    String text =
                        bound.containsKey(word)
                            ? bound.get(word)
                            : symbol(word, seen, below, bound);
                    bound.put(symbol.group(1), text);
                    return Matcher.quoteReplacement(text);
                  }));
    }
    return String.join(" ", parts).strip();
  }

  private String symbol(String word, Scope scope, int depth, Map<String, String> bound) {
    switch (word) {
      case "INT", "NUM", "TEXT" -> {
        return column(word, scope, depth);
      }
      case "INTKEY", "NUMKEY", "TEXTKEY" -> {
        String kind = word.replace("KEY", "");
        return remembered(
            scope.keys.computeIfAbsent(kind, key -> new ArrayList<>()),
            column(kind, scope.ownRows(), depth));
      }
      case "ALIAS" -> {
        return remembered(scope.aliases, "q" + names++);
      }
      case "NAME" -> {
        return "w" + names++;
      }
      case "TABLE" -> {
        return scope.withItems.isEmpty() || random.nextInt(3) == 0
            ? expand("stored", scope, depth)
            : pick(scope.withItems);
      }
      case "GROUPED" -> scope.grouped = true;
      case "VISIBLE" -> scope.withItems.add(bound.get("w"));
      default -> {
        return expand(word, scope, depth);
      }
    }
    return "";
  }

  private static String remembered(List<String> list, String text) {
    list.add(text);
    return text;
  }

  /** Mostly of the innermost query. A grouped query gives a key or an aggregate. */
  private String column(String kind, Scope scope, int depth) {
    List<Scope> owners = new ArrayList<>();
    for (Scope own = scope; own != null; own = own.outer) {
      owners.addAll(own.aliases.isEmpty() ? List.of() : List.of(own));
    }
    if (owners.isEmpty()) {
      return expand("constant" + kind, scope, depth);
    }
    Scope owner = owners.get(random.nextBoolean() ? 0 : random.nextInt(owners.size()));
    if (!owner.grouped) {
      return pick(owner.aliases) + "." + expand("column" + kind, scope, depth);
    }
    return owner.keys.containsKey(kind) && random.nextBoolean()
        ? pick(owner.keys.get(kind))
        : expand("aggregate" + kind, owner.ownRows(), depth);
  }
}
