package gmp.agent.cli;

import gmp.agent.cli.profile.Collapsed;
import gmp.agent.cli.profile.FlamePage;
import gmp.agent.cli.profile.Highlights;
import gmp.agent.cli.profile.Pprof;
import gmp.agent.diagnostics.attach.AttachProtocol;
import gmp.agent.diagnostics.sampling.Profile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code profile PID}. This process writes the files, so a full disk is no concern of the JVM's.
 */
final class ProfileCommand {
  private static final String USAGE =
      "profile PID [--seconds N] [--html OUT] [--pprof OUT] [--collapsed OUT]";
  private static final double DEFAULT_SECONDS = 10;

  private ProfileCommand() {}

  static void run(List<String> args) throws Failure {
    Arguments arguments = new Arguments(USAGE, args);
    long nanos = arguments.nanos(DEFAULT_SECONDS);
    if (nanos == 0) {
      throw arguments.misuse("--seconds must be more than 0");
    }
    long pid = arguments.pid();
    Map<String, Path> outputs = new LinkedHashMap<>();
    for (String flag : List.of("--html", "--pprof", "--collapsed")) {
      String name = arguments.value(flag);
      if (name != null) {
        Path out = writable(name);
        if (outputs.containsValue(out)) {
          throw arguments.misuse(flag + " would overwrite " + name);
        }
        outputs.put(flag, out);
      }
    }
    Profile profile = new Profile();
    Failure failure = gather(new Target(pid), nanos, profile);
    if (failure != null && profile.rounds() == 0) {
      throw failure;
    }
    String title = "process " + pid;
    for (Map.Entry<String, Path> output : outputs.entrySet()) {
      Failure unwritten = write(output.getKey(), output.getValue(), profile, title);
      failure = failure != null ? failure : unwritten;
    }
    Terminal.print(Highlights.of(profile, title));
    if (failure != null) {
      throw failure;
    }
  }

  /** Returns what cut the profile short, if anything. What came before is still worth having. */
  private static @Nullable Failure gather(Target target, long nanos, Profile profile) {
    boolean redraws = Terminal.isInteractive();
    long shown = -1;
    try (Reply reply = target.call(AttachProtocol.PROFILE, Long.toString(nanos))) {
      for (byte[] part = reply.next(); part != null; part = reply.next()) {
        if (part.length > 0) {
          profile.add(part);
        }
        long step = profile.coveredNanos() / (redraws ? 1 : Math.max(1, nanos / 4));
        if (step != shown) {
          shown = step;
          System.err.printf(
              Locale.ROOT,
              redraws ? "\rprofiling: %.1f of %.1f s" : "profiling: %.1f of %.1f s%n",
              (double) profile.coveredNanos() / 1e9,
              (double) nanos / 1e9);
        }
      }
      return null;
    } catch (Failure failure) {
      return failure;
    } catch (IOException | IllegalArgumentException e) {
      return target.failure("sent a profile that this gmp cannot read");
    } finally {
      System.err.print(redraws && shown >= 0 ? "\n" : "");
    }
  }

  /** Fails before the profile is taken, and without harm to an earlier file. */
  private static Path writable(String name) throws Failure {
    try {
      Path out = Path.of(name).toAbsolutePath().normalize();
      if (Files.isDirectory(out)) {
        throw new Failure("cannot write " + name + ": it is a directory");
      }
      if (!Files.exists(out, LinkOption.NOFOLLOW_LINKS)) {
        Files.delete(Files.createFile(out));
      } else if (Files.exists(out) && !Files.isWritable(out)) {
        throw new AccessDeniedException(name);
      }
      return out;
    } catch (InvalidPathException e) {
      throw new Failure("'" + e.getInput() + "' is not a file name: " + e.getReason());
    } catch (IOException e) {
      throw cannotWrite(name, e);
    }
  }

  private static @Nullable Failure write(String flag, Path file, Profile profile, String title) {
    try {
      byte[] content =
          switch (flag) {
            case "--html" -> FlamePage.of(profile, title);
            case "--pprof" -> Pprof.of(profile);
            default -> Collapsed.of(profile);
          };
      Files.write(file, content);
      return null;
    } catch (IOException e) {
      // Half a profile would pass for a whole one.
      boolean unused =
          Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && file.toFile().delete();
      return cannotWrite(file.toString(), e);
    }
  }

  private static Failure cannotWrite(String name, IOException e) {
    String why = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
    return new Failure(
        "cannot write "
            + name
            + ": "
            + (e instanceof NoSuchFileException ? "no such directory" : why));
  }
}
