package gmp.bench.apps.grpc;

import com.google.protobuf.Int32Value;
import com.google.protobuf.Struct;
import gmp.bench.load.Load;
import gmp.bench.load.Loopback;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.Server;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.handler.ssl.OpenSsl;
import io.grpc.stub.ClientCalls;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

/**
 * A server and its clients, with default executors and event loops. A unit is a blocking call. One
 * in ten streams its answer.
 */
public final class Calls {
  private static final int CHANNELS = 4;
  private static final int CALLERS = 32;

  private Calls() {}

  public static void main(String[] args) throws Exception {
    Load load = Load.of(args);
    // gRPC prefers these two, and would do without them silently.
    Epoll.ensureAvailability();
    OpenSsl.ensureAvailability();

    char[] password = System.getenv("KEY_STORE_PASSWORD").toCharArray();
    KeyStore keys = KeyStore.getInstance(new File(System.getenv("KEY_STORE")), password);
    Server server = serve(keys, password);
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < CHANNELS; i++) {
      channels.add(connect(keys, server.getPort()));
    }
    load.run(CALLERS, 250_000, unit -> call(channels.get(unit % CHANNELS), unit));
    System.exit(0);
  }

  private static Server serve(KeyStore keys, char[] password)
      throws GeneralSecurityException, IOException {
    KeyManagerFactory identity =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    identity.init(keys, password);
    return NettyServerBuilder.forAddress(
            new InetSocketAddress(Loopback.address(), 0),
            TlsServerCredentials.newBuilder().keyManager(identity.getKeyManagers()).build())
        .addService(Inventory.service())
        .build()
        .start();
  }

  private static Channel connect(KeyStore keys, int port) throws GeneralSecurityException {
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(keys);
    return Grpc.newChannelBuilderForAddress(
            Loopback.HOST,
            port,
            TlsChannelCredentials.newBuilder().trustManager(trust.getTrustManagers()).build())
        .build();
  }

  /** These are the calls that a generated blocking stub makes. */
  private static void call(Channel channel, int id) {
    CallOptions options = CallOptions.DEFAULT.withDeadlineAfter(30, TimeUnit.SECONDS);
    Int32Value request = Int32Value.of(id);
    if (id % 10 > 0) {
      Struct item = ClientCalls.blockingUnaryCall(channel, Inventory.GET, options, request);
      Load.expect(Inventory.item(id), item, "an item");
      return;
    }
    Iterator<Struct> items =
        ClientCalls.blockingServerStreamingCall(channel, Inventory.LIST, options, request);
    int count = 0;
    while (items.hasNext()) {
      Load.expect(Inventory.item(id + count++), items.next(), "a listed item");
    }
    Load.expect(Inventory.PAGE, count, "the items listed");
  }
}
