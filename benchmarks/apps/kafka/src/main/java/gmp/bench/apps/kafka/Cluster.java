package gmp.bench.apps.kafka;

import gmp.bench.load.Load;
import gmp.bench.load.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;

/** One node that is both broker and controller. The harness runs Kafka's own main class on it. */
final class Cluster {
  /** Only what a single node needs. The pools keep their default sizes. */
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      node.id=1
      listeners=PLAINTEXT://BROKER_ADDRESS,CONTROLLER://QUORUM_ADDRESS
      controller.listener.names=CONTROLLER
      controller.quorum.voters=1@QUORUM_ADDRESS
      log.dirs=data/kafka
      offsets.topic.replication.factor=1
      """;

  private Cluster() {}

  /** Configures the node and formats its storage. Returns its address once it listens. */
  static String await() throws IOException, InterruptedException {
    int port = Loopback.freePort();
    int quorumPort;
    do {
      quorumPort = Loopback.freePort();
    } while (quorumPort == port);
    String address = Loopback.HOST + ":" + port;
    Path file = Path.of("server.properties");
    Files.writeString(
        file,
        SETTINGS
            .replace("BROKER_ADDRESS", address)
            .replace("QUORUM_ADDRESS", Loopback.HOST + ":" + quorumPort));
    String[] format = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file};
    Load.expect(0, StorageTool.execute(format, System.out), "the status of formatting");
    Loopback.awaitServer(port);
    return address;
  }
}
