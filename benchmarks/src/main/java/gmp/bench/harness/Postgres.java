package gmp.bench.harness;

import com.sun.security.auth.module.UnixSystem;
import gmp.bench.load.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** A new PostgreSQL cluster with default settings, on loopback, for one trial of Spring Boot. */
final class Postgres implements Fixture {
  private static final String USER = "bench";

  /** PostgreSQL refuses to run as root. */
  private static final String NOBODY = "65534";

  private final Scratch home;
  private final Child server;
  private final Map<String, String> environment;

  private Postgres(Scratch home, Child server, int port, String password) {
    this.home = home;
    this.server = server;
    environment =
        Map.of(
            "SPRING_DATASOURCE_URL",
                "jdbc:postgresql://" + Loopback.HOST + ":" + port + "/postgres",
            "SPRING_DATASOURCE_USERNAME", USER,
            "SPRING_DATASOURCE_PASSWORD", password);
  }

  /** The folder of its programs: on the PATH, or the newest where Debian keeps them. */
  static Optional<Path> programs() throws IOException {
    Optional<Path> onPath = Tools.onPath("initdb");
    if (onPath.isPresent()) {
      return Optional.of(onPath.get().toRealPath().resolveSibling(""));
    }
    Path versions = Path.of("/usr/lib/postgresql");
    if (!Files.isDirectory(versions)) {
      return Optional.empty();
    }
    try (Stream<Path> all = Files.list(versions)) {
      return all.map(version -> version.resolve("bin"))
          .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
          .max(Comparator.naturalOrder());
    }
  }

  /** Its folder is not in the trial's, which another user may be unable to reach. */
  static Fixture start(Trial trial) throws IOException, InterruptedException {
    Scratch home = new Scratch(Files.createTempDirectory("gmp-postgres"));
    try {
      return start(trial, home);
    } catch (IOException | InterruptedException e) {
      home.close();
      throw e;
    }
  }

  private static Fixture start(Trial trial, Scratch home) throws IOException, InterruptedException {
    String password = UUID.randomUUID().toString();
    Path secret = Files.writeString(home.folder().resolve("password"), password);
    if (isRoot()) {
      for (Path path : List.of(secret, home.folder())) {
        Files.setAttribute(path, "unix:uid", Integer.valueOf(NOBODY));
      }
    }
    Map<String, String> cluster = Map.of("PGDATA", home.folder().resolve("data").toString());
    List<String> create =
        command("initdb", "-U", USER, "-A", "scram-sha-256", "--pwfile=" + secret, "--no-sync");
    try (Child initdb = new Child(trial, create, cluster)) {
      initdb.finish();
    }
    int port = Loopback.freePort();
    Child server =
        new Child(
            trial, command("postgres", "-h", Loopback.HOST, "-p", "" + port, "-k", ""), cluster);
    try {
      // This file is written once it takes connections, whatever language it logs in.
      Path pidFile = home.folder().resolve("data/postmaster.pid");
      var unused = server.drainInBackground();
      while (!Files.exists(pidFile) || !Files.readString(pidFile).contains("\nready")) {
        server.checkAlive();
        Thread.sleep(20);
      }
    } catch (IOException | InterruptedException e) {
      server.close();
      throw e;
    }
    return new Postgres(home, server, port, password);
  }

  private static List<String> command(String program, String... arguments) throws IOException {
    Path bin = programs().orElseThrow(() -> new IOException("PostgreSQL is not installed"));
    List<String> command = new ArrayList<>();
    if (isRoot()) {
      command.addAll(List.of("setpriv", "--reuid", NOBODY, "--regid", NOBODY, "--clear-groups"));
    }
    command.add(bin.resolve(program).toString());
    command.addAll(List.of(arguments));
    return command;
  }

  private static boolean isRoot() {
    return new UnixSystem().getUid() == 0;
  }

  @Override
  public Map<String, String> environment() {
    return environment;
  }

  /** A server that is killed would leave its shared memory behind. */
  @Override
  public void close() throws IOException {
    try (home;
        server) {
      server.terminateAndWait();
    }
  }
}
