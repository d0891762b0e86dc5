package org.patois.profile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.patois.error.SqlState;
import org.patois.profile.ProfileValue.Place;

/** Reads a profile file with Jackson's streaming parser, which keeps places. */
final class ProfileJson {
  private ProfileJson() {}

  static ProfileValue parse(String file, byte[] bytes) {
    JsonFactory factory =
        JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
    try (JsonParser parser = factory.createParser(bytes)) {
      parser.nextToken();
      ProfileValue root = read(file, parser, place(parser.currentTokenLocation()), "");
      if (parser.nextToken() != null) {
        throw ProfileValue.error(
            file, place(parser.currentTokenLocation()), "text after the end of the profile");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw ProfileValue.error(
          file, e.getLocation() == null ? null : place(e.getLocation()), e.getOriginalMessage());
    } catch (IOException e) {
      throw SqlState.CONFIG_FILE_ERROR.error("%s: %s", file, e.getMessage());
    }
  }

  private static ProfileValue read(String file, JsonParser parser, Place place, String path)
      throws IOException {
    JsonToken token = parser.currentToken();
    Object content;
    if (token == null) {
      throw ProfileValue.error(file, place, "the file is empty");
    } else if (token == JsonToken.START_OBJECT) {
      Map<String, ProfileValue> members = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        Place keyPlace = place(parser.currentTokenLocation());
        parser.nextToken();
        members.put(key, read(file, parser, keyPlace, path.isEmpty() ? key : path + "." + key));
      }
      content = members;
    } else if (token == JsonToken.START_ARRAY) {
      List<ProfileValue> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(
            read(
                file,
                parser,
                place(parser.currentTokenLocation()),
                path + "[" + items.size() + "]"));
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

  private static Place place(JsonLocation location) {
    return new Place(location.getLineNr(), location.getColumnNr());
  }
}
