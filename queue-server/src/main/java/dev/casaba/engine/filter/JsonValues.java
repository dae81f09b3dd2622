package dev.casaba.engine.filter;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.casaba.model.Limits;
import dev.casaba.model.Payload;
import dev.casaba.model.Refusal;
import dev.casaba.model.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Checks a JSON payload, or reads it into lists and maps whose keys are sorted. */
public final class JsonValues {
  /** The size of a payload bounds its strings, names and numbers, so the parser need not. */
  public static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .build())
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .disable(StreamReadFeature.INCLUDE_SOURCE_IN_LOCATION)
          .build();

  /** Turns the parser's current number or null into a value. */
  public interface Scalars {
    Object read(JsonParser parser) throws IOException;
  }

  private JsonValues() {}

  public static JsonParser parse(Payload payload) throws IOException {
    return JSON.createParser(payload.stored(), payload.content().position(), payload.size());
  }

  public static Object read(Payload payload, Scalars scalars) {
    try (JsonParser parser = parse(payload)) {
      parser.nextToken();
      return read(parser, scalars);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object read(JsonParser parser, Scalars scalars) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        var fields = new TreeMap<String, Object>();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
          parser.nextToken();
          fields.put(key, read(parser, scalars));
        }
        yield fields;
      }
      case START_ARRAY -> {
        var items = new ArrayList<Object>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser, scalars));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> scalars.read(parser);
    };
  }

  /** Refuses a payload that is not one JSON value, or is nested too deep. */
  public static void check(String field, Payload payload) {
    try (JsonParser parser = JsonValues.parse(payload)) {
      int depth = 0;
      do {
        JsonToken token = parser.nextToken();
        if (token == null) {
          throw new Refusal(Refusal.Reason.INVALID, field + " is not JSON: it is empty");
        }
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (depth > Limits.JSON_DEPTH) {
          throw Refusal.Reason.LIMIT_EXCEEDED.refusal(
              "%s has %d levels of nesting, past the limit of %d", field, depth, Limits.JSON_DEPTH);
        }
      } while (depth > 0);
      if (parser.nextToken() != null) {
        throw new Refusal(
            Refusal.Reason.INVALID,
            field
                + " is not JSON: a second value follows the first"
                + at(parser.currentTokenLocation()));
      }
    } catch (JsonProcessingException e) {
      String cause =
          e.getOriginalMessage()
              .replaceFirst("(?s)( \\((start marker|for \\w+ starting) at|: enable `).*", "");
      throw new Refusal(
          Refusal.Reason.INVALID,
          field + " is not JSON: " + Text.escape(Text.cut(cause, 300)) + at(e.getLocation()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String at(@Nullable JsonLocation place) {
    return place == null
        ? ""
        : " (line " + place.getLineNr() + ", column " + place.getColumnNr() + ")";
  }
}
