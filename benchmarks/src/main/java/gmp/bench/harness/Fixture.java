package gmp.bench.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** What an application needs before it starts. Making it is not measured. */
interface Fixture extends AutoCloseable {
  /** Makes a fixture for one trial. {@code data} is a folder that lasts as long. */
  interface Maker {
    Fixture make(Trial trial, Path data) throws IOException, InterruptedException;
  }

  /** How the application finds it. */
  Map<String, String> environment();

  @Override
  default void close() throws IOException {}

  static Maker of(Map<String, String> environment) {
    return (trial, data) -> () -> environment;
  }

  /** A key store with a self-signed certificate for the loopback address. */
  static Fixture certificate(Trial trial, Path data) throws IOException, InterruptedException {
    String store = data.resolve("keys.p12").toString();
    Map<String, String> environment =
        Map.of("KEY_STORE", store, "KEY_STORE_PASSWORD", UUID.randomUUID().toString());
    List<String> command =
        List.of(
            trial.setup().java().resolveSibling("keytool").toString(),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=localhost",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            store,
            "-storepass:env",
            "KEY_STORE_PASSWORD");
    try (Child keytool = new Child(trial, command, environment)) {
      keytool.finish();
    }
    return () -> environment;
  }
}
