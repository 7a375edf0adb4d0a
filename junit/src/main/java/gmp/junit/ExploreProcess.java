package gmp.junit;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;

/** Runs {@code java -jar gmp.jar explore} with the class path and properties of this JVM. */
final class ExploreProcess {
  private static final String NO_AGENT =
      """
      @Explore needs gmp's agent in the JVM that runs the tests. Add one line to the build:
        Maven, in <properties>:  <argLine>-javaagent:/path/to/gmp.jar=enabled=off</argLine>
        Gradle:                  tasks.test { jvmArgs("-javaagent:/path/to/gmp.jar=enabled=off") }\
      """;

  /** More options for the exploring JVM, such as a debugger's, separated by spaces. */
  private static final String MORE_OPTIONS = "gmp.explore.jvm";

  private static final String AGENT = "-javaagent:";
  private static final String EXPLORER = "gmp/explore/explorer.jar";
  private static final Pattern TOKEN = Pattern.compile("(?m)^.* --replay (\\S+)\\s*\\z");
  private static final List<String> INHERITED_OPTIONS =
      List.of("-D", "-Xmx", "-Xss", "--enable-preview", "--enable-native-access=");

  private final Class<?> testClass;
  private final List<String> jvmOptions = ManagementFactory.getRuntimeMXBean().getInputArguments();

  ExploreProcess(Class<?> testClass) {
    this.testClass = testClass;
  }

  /** Returns only if no schedule fails. */
  void run(List<String> options, List<String> program) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-jar", agentJar(), "explore"));
    command.addAll(options);
    Path arguments = Files.createTempFile("gmp-junit", ".args");
    Path log = Files.createTempFile("gmp-junit", ".log");
    try {
      // A class path can be too long for a command line.
      Files.write(arguments, javaArguments(program).stream().map(ExploreProcess::quote).toList());
      command.addAll(List.of("--", "@" + arguments));
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      Process process = builder.redirectOutput(log.toFile()).start();
      try {
        int status = process.waitFor();
        report(status, new String(Files.readAllBytes(log), Charset.defaultCharset()));
      } finally {
        process.destroy();
      }
    } finally {
      Files.delete(arguments);
      Files.delete(log);
    }
  }

  private static void report(int status, String output) {
    Matcher token = TOKEN.matcher(output);
    if (status == 0) {
      System.out.print(output);
    } else if (status == 1 && token.find()) {
      int failure = Math.max(0, output.lastIndexOf("\nFailure: "));
      System.out.println(output.substring(0, failure));
      throw new AssertionError(
          output.substring(failure, token.start()).strip()
              + "\n\nTo run this schedule again: @Explore(replay = \""
              + token.group(1)
              + "\")");
    } else {
      throw new IllegalStateException(output.strip());
    }
  }

  private String agentJar() throws IOException {
    for (String option : jvmOptions) {
      if (option.startsWith(AGENT)) {
        String jar = option.substring(AGENT.length()).split("=", 2)[0];
        try (ZipFile zip = new ZipFile(jar)) {
          if (zip.getEntry(EXPLORER) != null) {
            return jar;
          }
        }
      }
    }
    throw new ExtensionConfigurationException(NO_AGENT);
  }

  private List<String> javaArguments(List<String> program) {
    List<String> arguments = new ArrayList<>();
    for (String option : jvmOptions) {
      boolean opensJdk = option.matches("--add-(opens|exports)=(java|jdk)\\..*=ALL-UNNAMED");
      if (opensJdk || INHERITED_OPTIONS.stream().anyMatch(option::startsWith)) {
        arguments.add(option);
      }
    }
    // Maven sets a build's properties once the JVM runs.
    for (String name : System.getProperties().stringPropertyNames()) {
      if (!name.matches(
          "(java|jdk|sun|os|user|file|line|path|native|std(in|out|err))\\..*|.*=.*|")) {
        arguments.add("-D" + name + "=" + System.getProperty(name));
      }
    }
    String more = System.getProperty(MORE_OPTIONS, "").strip();
    arguments.addAll(more.isEmpty() ? List.of() : List.of(more.split("\\s+")));
    arguments.addAll(List.of("-Dgmp.explore.test=true", "-cp", classPath()));
    arguments.addAll(program);
    return arguments;
  }

  /** A launcher may keep the tests in a class loader of its own, or in modules. */
  private String classPath() {
    Set<String> entries = new LinkedHashSet<>();
    for (ClassLoader loader = testClass.getClassLoader();
        loader != null;
        loader = loader.getParent()) {
      if (loader instanceof URLClassLoader withUrls) {
        for (URL url : withUrls.getURLs()) {
          entries.add(pathOf(url));
        }
      }
    }
    entries.add(System.getProperty("java.class.path", ""));
    entries.add(pathOf(testClass.getProtectionDomain().getCodeSource().getLocation()));
    for (String option : jvmOptions) {
      if (option.startsWith("--patch-module=")) {
        entries.add(option.split("=", 3)[2]);
      }
    }
    entries.add(System.getProperty("jdk.module.path", ""));
    entries.remove("");
    return String.join(File.pathSeparator, entries);
  }

  private static String pathOf(URL url) {
    try {
      return url.getProtocol().equals("file") ? Path.of(url.toURI()).toString() : "";
    } catch (URISyntaxException e) {
      return url.getPath();
    }
  }

  private static String quote(String argument) {
    String escaped = argument.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"' + escaped.replace("\n", "\\n").replace("\r", "\\r") + '"';
  }
}
