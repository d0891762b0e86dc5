package org.patois.profile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** A value in a profile file, which knows its place there so that a mistake can be shown. */
record ProfileValue(String file, JsonLocation place, String path, Object content) {

  /** Reads with Jackson's streaming parser, which keeps places and starts faster than a mapper. */
  static ProfileValue parse(String file, byte[] bytes) {
    JsonFactory factory =
        JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
    try (JsonParser parser = factory.createParser(bytes)) {
      parser.nextToken();
      ProfileValue root = read(file, parser, parser.currentTokenLocation(), "");
      if (parser.nextToken() != null) {
        throw error(file, parser.currentTokenLocation(), "text after the end of the profile");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw error(file, e.getLocation(), e.getOriginalMessage());
    } catch (IOException e) {
      throw SqlState.CONFIG_FILE_ERROR.error("%s: %s", file, e.getMessage());
    }
  }

  private static ProfileValue read(String file, JsonParser parser, JsonLocation place, String path)
      throws IOException {
    JsonToken token = parser.currentToken();
    Object content;
    if (token == null) {
      throw error(file, place, "the file is empty");
    } else if (token == JsonToken.START_OBJECT) {
      Map<String, ProfileValue> members = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        JsonLocation keyPlace = parser.currentTokenLocation();
        parser.nextToken();
        members.put(key, read(file, parser, keyPlace, path.isEmpty() ? key : path + "." + key));
      }
      content = members;
    } else if (token == JsonToken.START_ARRAY) {
      List<ProfileValue> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(
            read(file, parser, parser.currentTokenLocation(), path + "[" + items.size() + "]"));
      }
      content = items;
    } else if (token.isBoolean()) {
      content = parser.getBooleanValue();
    } else if (token.isNumeric()) {
      content = parser.getNumberValue();
    } else {
      content = token == JsonToken.VALUE_STRING ? parser.getText() : token;
    }
    return new ProfileValue(file, place, path, content);
  }

  private static SqlError error(String file, @Nullable JsonLocation place, String message) {
    return place == null
        ? SqlState.CONFIG_FILE_ERROR.error("%s: %s", file, message)
        : SqlState.CONFIG_FILE_ERROR.error(
            "%s:%d:%d: %s", file, place.getLineNr(), place.getColumnNr(), message);
  }

  SqlError error(String message) {
    return error(file, place, path.isEmpty() ? message : path + ": " + message);
  }

  SqlError unknown(String what, String written, Collection<String> valid) {
    return error(unknownMessage(what, written, valid));
  }

  static String unknownMessage(String what, String written, Collection<String> valid) {
    return String.format(
        "unknown %s \"%s\"; the nearest valid one is \"%s\"",
        what, written, nearest(written, valid));
  }

  Mention mention(Mention.Subject subject, String name) {
    return new Mention(
        subject, name, file + ":" + place.getLineNr() + ":" + place.getColumnNr() + ": " + path);
  }

  private static String nearest(String written, Collection<String> valid) {
    String lower = written.toLowerCase(Locale.ROOT);
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    return Collections.min(
        valid,
        Comparator.comparing(option -> distance.apply(lower, option.toLowerCase(Locale.ROOT))));
  }

  private <T> T as(Class<T> kind, String description) {
    if (!kind.isInstance(content)) {
      throw error("expected " + description);
    }
    return kind.cast(content);
  }

  boolean bool() {
    return as(Boolean.class, "true or false");
  }

  int integer() {
    return as(Integer.class, "a whole number");
  }

  String text() {
    return as(String.class, "a string");
  }

  String oneOf(Collection<String> valid) {
    if (!valid.contains(text())) {
      throw unknown("value", text(), valid);
    }
    return text();
  }

  @SuppressWarnings("unchecked")
  List<ProfileValue> items() {
    return as(List.class, "an array");
  }

  @SuppressWarnings("unchecked")
  Map<String, ProfileValue> members() {
    return as(Map.class, "an object");
  }

  Map<String, ProfileValue> members(Collection<String> validKeys) {
    members()
        .forEach(
            (key, value) -> {
              if (!validKeys.contains(key)) {
                throw value.unknown("key", key, validKeys);
              }
            });
    return members();
  }

  ProfileValue required(String key) {
    ProfileValue member = members().get(key);
    if (member == null) {
      throw error("the key \"" + key + "\" is missing");
    }
    return member;
  }
}
