package gmp.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import gmp.agent.diagnostics.attach.AttachProtocol;
import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The reply to a call, part by part. The agent ends a call that is closed, or is left unread. */
final class Reply implements AutoCloseable {
  /** The JVM is there and answers, but its agent will not or cannot go on with the call. */
  static final class Refused extends Failure {
    private static final long serialVersionUID = 1;

    Refused(Failure why) {
      super(String.valueOf(why.getMessage()));
    }
  }

  private static final int MOST_IN_A_NAME = 150;
  private static final long POLL_NANOS = 100_000_000;

  private final Target target;
  private final String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
  private final File request;
  private long number;
  private boolean lastWasEmpty;

  Reply(Target target, String name, List<String> arguments) throws Failure {
    this.target = target;
    StringBuilder encoded = new StringBuilder();
    for (String argument : arguments) {
      // Not every file system takes a star in a name.
      encoded.append(URLEncoder.encode(argument, UTF_8).replace("*", "%2A")).append(',');
    }
    String start = AttachProtocol.CALL + id + "." + name + ".";
    if (encoded.length() <= MOST_IN_A_NAME) {
      request = target.make(start + encoded);
    } else {
      fill(target.make("draft." + id), encoded, target.file(start));
      request = target.make(start);
    }
  }

  /** The agent must not see half of the arguments. */
  private static void fill(File draft, CharSequence content, File request) throws Failure {
    try {
      Files.writeString(draft.toPath(), content);
      boolean unused = draft.setReadable(true, /* ownerOnly= */ false);
      Files.move(draft.toPath(), request.toPath());
    } catch (IOException e) {
      throw Target.cannotWrite(draft, e);
    }
  }

  /** The next part, or null at the end. An empty part means that the agent has nothing yet. */
  byte @Nullable [] next() throws Failure {
    if (lastWasEmpty) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    String part = fetch(AttachProtocol.PART + id + "." + ++number);
    if (part.startsWith(AttachProtocol.REFUSED)) {
      throw new Refused(target.failure(part.substring(1)));
    }
    if (!part.startsWith(AttachProtocol.DATA)) {
      return null;
    }
    lastWasEmpty = part.length() == 1;
    return Base64.getDecoder().decode(part.substring(1));
  }

  private String fetch(String name) throws Failure {
    File wanted = target.make(name);
    for (int attempt = 0; attempt < Target.ATTEMPTS; attempt++) {
      File doorbell = number == 1 ? ring() : null;
      String part = target.properties().getProperty(AttachProtocol.PREFIX + name);
      if (doorbell != null) {
        target.remove(doorbell);
      }
      if (part != null) {
        target.remove(wanted);
        return part;
      }
    }
    throw target.failure(
        number == 1
            ? "does not see the request " + request
            : "has dropped the request, as it does after %d s without being asked"
                .formatted(AttachProtocol.LEASE_SECONDS));
  }

  private File ring() throws Failure {
    boolean unused = request.setLastModified(System.currentTimeMillis());
    return target.make(AttachProtocol.DOORBELL);
  }

  @Override
  public void close() {
    target.remove(request);
  }
}
