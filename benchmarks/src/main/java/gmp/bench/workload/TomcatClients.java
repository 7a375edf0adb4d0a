package gmp.bench.workload;

import gmp.bench.load.Load;
import gmp.bench.load.WebClient;

/** The clients of {@link TomcatServer} as an application. A unit is a request. */
public final class TomcatClients {
  private static final int CLIENTS = 100;

  private TomcatClients() {}

  public static void main(String[] args) throws Exception {
    Load load = Load.of(args);
    WebClient server = WebClient.awaitServer(CLIENTS);
    load.run(CLIENTS, 750_000, unit -> Load.expect(Http.BODY, server.get("/"), "the page"));
  }
}
