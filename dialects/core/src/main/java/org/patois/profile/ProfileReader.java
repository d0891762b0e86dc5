package org.patois.profile;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;

/** Builds a profile from a file and the files that it extends. */
final class ProfileReader {
  static final int FORMAT_VERSION = 1;

  private static final List<String> KEYS =
      List.of(
          "$schema",
          "version",
          "name",
          "extends",
          "family",
          "lexical",
          "reserved",
          "functionNames",
          "precedence",
          "semantics",
          "functions",
          "settings");
  private static final List<String> WORD_OPERATORS =
      List.of(
          "OR",
          "AND",
          "prefix NOT",
          "IS",
          "ISNULL",
          "NOTNULL",
          "BETWEEN",
          "IN",
          "LIKE",
          "ILIKE",
          "SIMILAR",
          "GLOB",
          "MATCH",
          "REGEXP",
          "OVERLAPS",
          "AT",
          "COLLATE",
          "other",
          "prefix other",
          "postfix !",
          "::",
          ":::");

  private final Set<Path> visited = new HashSet<>();
  private String name = "";
  private @Nullable Family family;
  private final Set<Switch> switches = EnumSet.noneOf(Switch.class);
  private int maxNameBytes;
  private Set<String> reserved = Set.of();
  private Set<String> functionNames = Set.of();
  private final Map<String, Precedence> precedence = new HashMap<>();
  private final Map<String, String> aliases = new HashMap<>();
  private final Set<String> disabled = new HashSet<>();
  private final Map<String, String> settings = new LinkedHashMap<>();

  private final Map<Choice, String> choices = new EnumMap<>(Choice.class);
  private final List<Mention> mentions = new ArrayList<>();

  /** Whether the file being applied is a user's. Ours are checked by tests, not at each start. */
  private boolean foreign;

  private ProfileReader() {}

  static Profile readBuiltIn(String name) {
    ProfileReader reader = new ProfileReader();
    reader.applyBuiltIn(name);
    return reader.build();
  }

  static Profile readFile(Path file) {
    ProfileReader reader = new ProfileReader();
    reader.applyFile(file);
    return reader.build();
  }

  private Profile build() {
    return new Profile(
        name,
        requireNonNull(family),
        Collections.unmodifiableSet(switches),
        maxNameBytes,
        reserved,
        functionNames,
        Map.copyOf(precedence),
        Map.copyOf(aliases),
        Set.copyOf(disabled),
        Collections.unmodifiableMap(settings),
        Map.copyOf(choices),
        List.copyOf(mentions));
  }

  private void applyBuiltIn(String profile) {
    Family owner =
        Family.installed().stream()
            .filter(installed -> installed.profiles().contains(profile))
            .findFirst()
            .orElseThrow(
                () ->
                    SqlState.CONFIG_FILE_ERROR.error(
                        "unknown profile \"%s\"; the profiles are %s",
                        profile, String.join(", ", Profile.builtIn())));
    try (InputStream in = requireNonNull(owner.getClass().getResourceAsStream(profile + ".json"))) {
      byte[] bytes = in.readAllBytes();
      ProfileValue root = PlainJson.read(profile, new String(bytes, StandardCharsets.UTF_8));
      apply(root != null ? root : ProfileJson.parse(profile, bytes), null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void applyFile(Path file) {
    try {
      if (!visited.add(file.toRealPath())) {
        throw SqlState.CONFIG_FILE_ERROR.error("%s: the profile extends itself", file);
      }
      apply(ProfileJson.parse(file.toString(), Files.readAllBytes(file)), file);
    } catch (IOException e) {
      throw SqlState.CONFIG_FILE_ERROR.error("cannot read the profile file %s", file);
    }
  }

  private void apply(ProfileValue root, @Nullable Path file) {
    ProfileValue version = root.required("version");
    if (version.integer() != FORMAT_VERSION) {
      throw version.error("this release reads only format version " + FORMAT_VERSION);
    }
    Map<String, ProfileValue> members = root.members(KEYS);
    if (file != null || members.containsKey("extends")) {
      inherit(root.required("extends"), file);
    }
    name = root.required("name").text();
    foreign = file != null;
    members.forEach(this::applyMember);
  }

  private String mention(ProfileValue place, Mention.Subject subject, String written) {
    if (foreign) {
      mentions.add(place.mention(subject, written));
    }
    return written;
  }

  private void inherit(ProfileValue parent, @Nullable Path file) {
    if (file != null && parent.text().endsWith(".json")) {
      applyFile(file.resolveSibling(parent.text()));
    } else {
      applyBuiltIn(parent.oneOf(Profile.builtIn()));
    }
  }

  private void applyMember(String key, ProfileValue value) {
    switch (key) {
      case "family" -> {
        if (foreign) {
          throw value.error("a profile takes its family from the one that it extends");
        }
        family = Family.named(value.text());
      }
      case "lexical", "semantics" -> applySwitches(key, value);
      case "reserved" -> reserved = words(value);
      case "functionNames" -> functionNames = words(value);
      case "precedence" -> applyPrecedence(value);
      case "functions" -> applyFunctions(value);
      case "settings" ->
          value
              .members()
              .forEach(
                  (setting, text) ->
                      settings.put(mention(text, Mention.Subject.SETTING, setting), text.text()));
      default -> {}
    }
  }

  private static Set<String> words(ProfileValue list) {
    Set<String> words = new HashSet<>();
    list.items().forEach(item -> words.add(item.text().toLowerCase(Locale.ROOT)));
    return Set.copyOf(words);
  }

  private void applySwitches(String section, ProfileValue value) {
    Map<String, Switch> known = new LinkedHashMap<>();
    for (Switch choice : Switch.values()) {
      if (choice.section().equals(section)) {
        known.put(choice.key(), choice);
      }
    }
    Map<String, Choice> choosable = new LinkedHashMap<>();
    for (Choice choice : Choice.values()) {
      choosable.put(choice.key(), choice);
    }
    List<String> keys = new ArrayList<>(known.keySet());
    if (section.equals("lexical")) {
      keys.add("maxNameBytes");
    } else {
      keys.addAll(choosable.keySet());
    }
    for (Map.Entry<String, ProfileValue> entry : value.members(keys).entrySet()) {
      Switch choice = known.get(entry.getKey());
      if (entry.getKey().equals("maxNameBytes")) {
        maxNameBytes = entry.getValue().integer();
        if (maxNameBytes < 0) {
          throw entry.getValue().error("expected 0, for no limit, or more");
        }
      } else if (choice == null) {
        choose(requireNonNull(choosable.get(entry.getKey())), entry.getValue());
      } else if (entry.getValue().bool()) {
        switches.add(choice);
      } else {
        switches.remove(choice);
      }
    }
  }

  private void choose(Choice choice, ProfileValue value) {
    String objection = requireNonNull(family).objectionTo(choice);
    if (objection != null) {
      throw value.error(objection);
    }
    Mention.Subject subject =
        choice == Choice.TIME_ZONE ? Mention.Subject.TIME_ZONE : Mention.Subject.COLLATION;
    choices.put(
        choice,
        choice.words().isEmpty()
            ? mention(value, subject, value.text())
            : value.oneOf(choice.words()));
  }

  private void applyPrecedence(ProfileValue table) {
    precedence.clear();
    int level = 0;
    for (ProfileValue row : table.items()) {
      ProfileValue written =
          row.members(List.of("operators", "associativity")).get("associativity");
      String grouping = written == null ? "left" : written.oneOf(List.of("left", "right", "none"));
      Precedence binding =
          new Precedence(
              ++level, Precedence.Associativity.valueOf(grouping.toUpperCase(Locale.ROOT)));
      for (ProfileValue operator : row.required("operators").items()) {
        boolean symbol =
            operator
                .text()
                .replace("prefix ", "")
                .chars()
                .allMatch(c -> "+-*/<>=~!@#%^&|?".indexOf(c) >= 0);
        if (precedence.put(symbol ? operator.text() : operator.oneOf(WORD_OPERATORS), binding)
            != null) {
          throw operator.error("the operator is listed twice");
        }
      }
    }
  }

  private void applyFunctions(ProfileValue functions) {
    Map<String, ProfileValue> parts = functions.members(List.of("aliases", "disabled"));
    if (parts.containsKey("aliases")) {
      functions
          .required("aliases")
          .members()
          .forEach((alias, target) -> aliases.put(Ascii.toLowerCase(alias), function(target)));
    }
    if (parts.containsKey("disabled")) {
      functions.required("disabled").items().forEach(item -> disabled.add(function(item)));
    }
  }

  private String function(ProfileValue name) {
    return mention(name, Mention.Subject.FUNCTION, Ascii.toLowerCase(name.text()));
  }
}
