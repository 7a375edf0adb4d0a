package gmp.compatibility.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Check;
import gmp.testing.Load;
import gmp.testing.Probe;
import gmp.testing.Task;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** An HTTP server on more event loops than there are Ps. */
@SuppressWarnings("FutureReturnValueIgnored") // The clients notice a response that is not sent.
public final class NettyChecks {
  private NettyChecks() {}

  private static final class Squares extends SimpleChannelInboundHandler<HttpRequest> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
      assertTrue(context.executor().inEventLoop());
      assertInstanceOf(FastThreadLocalThread.class, Thread.currentThread());
      ByteBuf body = ByteBufUtil.writeUtf8(context.alloc(), Load.answer(request.uri()));
      var response =
          new DefaultFullHttpResponse(request.protocolVersion(), HttpResponseStatus.OK, body);
      Runnable send =
          () -> context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
      context.executor().schedule(send, 1, MILLISECONDS);
    }
  }

  @Check(seconds = 60)
  static void nio() throws InterruptedException {
    serve(NioIoHandler.newFactory(), NioServerSocketChannel.class);
  }

  @Check(seconds = 60)
  static void nativeEpoll() throws InterruptedException {
    Epoll.ensureAvailability();
    serve(EpollIoHandler.newFactory(), EpollServerSocketChannel.class);
  }

  /** Giving a task to a loop that sleeps makes a native call. */
  @Check(since = 21, seconds = 60)
  static void threadsThatWakeANativeLoopKeepNoOsThread() throws InterruptedException {
    EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    int before = Probe.osThreads();
    CountDownLatch counted = new CountDownLatch(1);
    List<Task> wakers = new ArrayList<>();
    while (wakers.size() < 200) {
      CountDownLatch served = new CountDownLatch(1);
      wakers.add(
          Task.start(
              () -> {
                Thread.sleep(1);
                loop.execute(served::countDown);
                counted.await();
              }));
      served.await();
    }
    int added = Probe.osThreads() - before;
    counted.countDown();
    Task.joinAll(wakers);
    loop.shutdownGracefully(0, 10, SECONDS).sync();
    assertEquals(Probe.agentExpected(), added < wakers.size() / 2, added + " more OS threads");
  }

  private static void serve(IoHandlerFactory transport, Class<? extends ServerChannel> type)
      throws InterruptedException {
    EventLoopGroup loops = new MultiThreadIoEventLoopGroup(6, transport);
    Channel server =
        new ServerBootstrap()
            .group(loops)
            .channel(type)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel.pipeline().addLast(new HttpServerCodec(), new Squares());
                  }
                })
            .bind(InetAddress.getLoopbackAddress(), 0)
            .sync()
            .channel();
    Load.run(((InetSocketAddress) server.localAddress()).getPort(), 50, 20);
    server.close().sync();
    loops.shutdownGracefully(0, 10, SECONDS).sync();
  }
}
