package gmp.agent.diagnostics.attach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import gmp.agent.jdk.Accessor;
import gmp.agent.jdk.Internals;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The files by which commands say what they want. */
public final class RequestFiles {
  /** {@code jdk.internal.vm.VMSupport}. */
  public interface Vm {
    String getVMTemporaryDirectory();
  }

  private static final int MOST_ARGUMENT_BYTES = 1 << 20;

  /** Where the attach mechanism keeps its own files, so writable wherever attaching works. */
  private static final File FOLDER =
      new File(
          Accessor.bind(Vm.class, Internals.type("jdk.internal.vm.VMSupport"))
              .getVMTemporaryDirectory());

  private static final String STEM = ".gmp_" + Long.toHexString(System.nanoTime()) + ".";

  private RequestFiles() {}

  static File named(String suffix) {
    return new File(FOLDER, STEM + suffix);
  }

  /** What follows {@code prefix} in the name of each file that has it. */
  static List<String> after(String prefix) {
    List<String> rests = new ArrayList<>();
    for (String name : Objects.requireNonNullElse(FOLDER.list(), new String[0])) {
      if (name.startsWith(STEM + prefix)) {
        rests.add(name.substring(STEM.length() + prefix.length()));
      }
    }
    return rests;
  }

  /**
   * Whether the file was made by somebody who may attach: the owner of the JVM's attach socket, or
   * root. Other users can write to the folder too, except on Windows.
   */
  static boolean isTrusted(File file) throws IOException {
    Path path = file.toPath();
    if (!Files.isRegularFile(path, NOFOLLOW_LINKS)) {
      return false;
    }
    if (File.separatorChar == '\\') {
      return true;
    }
    Object owner = Files.getAttribute(path, "unix:uid", NOFOLLOW_LINKS);
    Path socket = path.resolveSibling(".java_pid" + ProcessHandle.current().pid());
    return owner.equals(0) || owner.equals(Files.getAttribute(socket, "unix:uid", NOFOLLOW_LINKS));
  }

  /** A call's arguments, from the end of its file's name or else from its content. */
  static List<String> arguments(File call, String inName) throws IOException {
    String encoded = inName;
    if (encoded.isEmpty()) {
      try (InputStream in = new FileInputStream(call)) {
        encoded = new String(in.readNBytes(MOST_ARGUMENT_BYTES), UTF_8);
      }
    }
    String[] words = encoded.split(",", -1);
    List<String> arguments = new ArrayList<>();
    for (int i = 0; i < words.length - 1; i++) {
      arguments.add(URLDecoder.decode(words[i], UTF_8));
    }
    return arguments;
  }
}
