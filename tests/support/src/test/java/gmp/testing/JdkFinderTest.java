package gmp.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JdkFinderTest {
  @TempDir Path root;

  @Test
  void prefersTheEnvironmentThenInstallFoldersThenToolchains() throws IOException {
    Path listed = install("elsewhere/listed", "25");
    Files.writeString(root.resolve("toolchains.xml"), "<jdkHome> " + listed + " </jdkHome>");
    Map<String, String> older = Map.of("JAVA_HOME", install("jvm/a", "17.0.15").toString());
    assertEquals(listed, finder(older).find("").home());

    Path installed = install("jvm/b/Contents/Home", "25.0.1");
    assertEquals(installed, finder(older).find("").home());

    Path named = install("elsewhere/named", "25.0.2");
    assertEquals(named, finder(Map.of("JAVA_HOME_25_X64", named.toString())).find("").home());
  }

  @Test
  void aChosenJdkMayBeOfAnyVersionButMustExist() throws IOException {
    assertEquals(21, finder(Map.of()).find(install("jvm/a", "21.0.4").toString()).feature());
    assertThrows(IllegalStateException.class, () -> finder(Map.of()).find(root.toString()));
  }

  @Test
  void saysHowToSupplyAJdk() throws IOException {
    install("jvm/old", "1.8.0_402");
    Exception none = assertThrows(IllegalStateException.class, () -> finder(Map.of()).find(""));
    assertTrue(none.getMessage().contains("-Dgmp.test.jdk=HOME"), none.getMessage());
  }

  private JdkFinder finder(Map<String, String> environment) {
    return new JdkFinder(environment, List.of(root.resolve("jvm")), root.resolve("toolchains.xml"));
  }

  private Path install(String folder, String version) throws IOException {
    Path home = root.resolve(folder);
    Files.createDirectories(home.resolve("bin"));
    Files.createFile(new Jdk(home, 0).tool("javac")).toFile().setExecutable(true);
    Files.writeString(home.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
    return home;
  }
}
