package gmp.testing;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;

/** The JSON object that {@code stats=FILE} writes. */
public final class Stats {
  private final JsonObject json;

  private Stats(JsonObject json) {
    this.json = json;
  }

  public static Stats parse(String text) {
    return new Stats(
        new GsonBuilder()
            .setStrictness(Strictness.STRICT)
            .create()
            .fromJson(text, JsonObject.class));
  }

  /** A counter, such as {@code preemptions}. Fails if there is none of that name. */
  public long get(String counter) {
    return member(counter).getAsLong();
  }

  /** Either {@code continuations} or {@code threads}. */
  public String engine() {
    return member("engine").getAsString();
  }

  private JsonElement member(String name) {
    JsonElement member = json.get(name);
    if (member == null) {
      throw new AssertionError("no " + name + " in " + json);
    }
    return member;
  }

  @Override
  public String toString() {
    return json.toString();
  }
}
