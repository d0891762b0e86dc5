package org.patois.shell.load;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads objects as rows: from an array, from one a line, or from the one array that an object
 * wraps.
 */
public final class JsonFile {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();
  private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

  private JsonFile() {}

  /** Takes what counts the rows as they are read. */
  public static Sheet read(Path file, InputOptions options, Runnable progress) {
    List<JsonNode> rows = new ArrayList<>();
    try (MappingIterator<JsonNode> values =
        MAPPER.readerFor(JsonNode.class).readValues(TextFiles.readData(file, options))) {
      while (values.hasNextValue()) {
        rows.add(values.nextValue());
        progress.run();
      }
      if (values.getParser().nextToken() != null) {
        throw new InputException(
            "%s:%d: text after the end of the array",
            file, values.getParser().currentLocation().getLineNr());
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          "%s:%d: %s",
          file, e.getLocation() == null ? 1 : e.getLocation().getLineNr(), e.getOriginalMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    JsonNode wrapped =
        rows.size() == 1 && rows.get(0).isObject() && rows.get(0).size() == 1
            ? rows.get(0).iterator().next()
            : null;
    return sheet(
        file,
        wrapped != null && wrapped.path(0).isObject() ? Lists.newArrayList(wrapped) : rows,
        options);
  }

  private static Sheet sheet(Path file, List<JsonNode> rows, InputOptions options) {
    Set<String> keys = new LinkedHashSet<>();
    for (int i = 0; i < rows.size(); i++) {
      if (!rows.get(i).isObject()) {
        throw new InputException("%s: item %d is not an object", file, i + 1);
      }
      rows.get(i).fieldNames().forEachRemaining(keys::add);
    }
    if (keys.isEmpty()) {
      throw new InputException("%s has no object with a key", file);
    }
    List<String> names = List.copyOf(keys);
    List<ColumnType> types =
        names.stream()
            .map(
                name ->
                    type(
                        name,
                        rows.stream()
                            .filter(row -> row.hasNonNull(name))
                            .map(row -> row.get(name))
                            .toList(),
                        options))
            .toList();
    return new Sheet(
        names,
        Lists.transform(types, ColumnType::sql),
        rows.size(),
        Lists.transform(rows, row -> values(row, names, types)),
        List.of());
  }

  private static ColumnType type(String name, List<JsonNode> values, InputOptions options) {
    if (values.isEmpty() || options.textColumns().stream().anyMatch(name::equalsIgnoreCase)) {
      return ColumnType.TEXT;
    } else if (values.stream().allMatch(JsonNode::isBoolean)) {
      return new ColumnType("boolean", Spellings::truth);
    } else if (values.stream().allMatch(JsonNode::isNumber)) {
      boolean whole =
          values.stream().allMatch(value -> value.isIntegralNumber() && value.canConvertToLong());
      return new ColumnType(whole ? "bigint" : "numeric", text -> text);
    } else if (values.stream().anyMatch(JsonNode::isContainerNode)) {
      return new ColumnType("jsonb", text -> text);
    } else if (!values.stream().allMatch(value -> ISO_DATE.matcher(value.asText()).lookingAt())) {
      return ColumnType.TEXT;
    }
    ColumnGuess guess = new ColumnGuess("", name, options);
    values.forEach(value -> guess.add(value.asText(), 0));
    return ColumnGuess.decide(List.of(guess), false).get(0);
  }

  private static List<@Nullable String> values(
      JsonNode row, List<String> names, List<ColumnType> types) {
    List<@Nullable String> values = new ArrayList<>();
    for (String name : names) {
      ColumnType type = types.get(values.size());
      JsonNode value = row.get(name);
      values.add(
          value == null || value.isNull()
              ? null
              : type.reader()
                  .apply(
                      value.isContainerNode() || type.sql().equals("jsonb")
                          ? value.toString()
                          : value.asText()));
    }
    return values;
  }
}
