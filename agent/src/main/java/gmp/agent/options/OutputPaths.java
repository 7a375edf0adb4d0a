package gmp.agent.options;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;

/** Resolves the files and directories that options name, and proves that they can be written. */
final class OutputPaths {
  private OutputPaths() {}

  static File resolve(String name) {
    String path = name;
    if (path.startsWith("~/")) { // No shell expands a tilde in the middle of an argument.
      path = System.getProperty("user.home") + path.substring(1);
    }
    if (path.contains("%p")) {
      path = path.replace("%p", Long.toString(ProcessHandle.current().pid()));
    }
    return new File(path);
  }

  /** Leaves an existing file's contents alone, and no new file behind. */
  static void checkFile(Option option, File file) throws OptionException {
    File parent = file.getAbsoluteFile().getParentFile();
    if (file.isDirectory()) {
      throw unwritable(option, file, "it is a directory");
    } else if (parent != null && !parent.isDirectory()) {
      throw unwritable(option, file, "there is no directory " + Text.quote(parent.getPath()));
    }
    try {
      if (file.isFile()) {
        new FileOutputStream(file, true).close();
      } else if (file.exists()) { // A device or a pipe: opening it could block, or end its reader.
        if (!file.canWrite()) {
          throw unwritable(option, file, "permission denied");
        }
      } else if (!canCreateBeside(file) && file.createNewFile()) {
        file.delete();
      }
    } catch (IOException e) {
      throw unwritable(option, file, Text.escape(String.valueOf(e.getMessage())));
    }
  }

  /** A trial with the name itself could delete a file that another JVM has just opened. */
  private static boolean canCreateBeside(File file) {
    File trial = new File(file.getPath() + "." + Long.toHexString(System.nanoTime()));
    try {
      return trial.createNewFile() && trial.delete();
    } catch (IOException refused) {
      return false;
    }
  }

  /** Creates the directory if need be. */
  static void checkDirectory(Option option, File directory) throws OptionException {
    if (!directory.mkdirs() && !directory.isDirectory()) {
      throw unwritable(
          option, directory, directory.exists() ? "it is not a directory" : "it cannot be created");
    }
    if (!directory.canWrite()) {
      throw unwritable(option, directory, "permission denied");
    }
  }

  private static OptionException unwritable(Option option, File file, String why) {
    String wanted = option.kind == Option.Kind.FILE ? "file" : "directory";
    return OptionException.badValue(
        option, file.getPath(), "expected a writable " + wanted + ", but " + why);
  }
}
