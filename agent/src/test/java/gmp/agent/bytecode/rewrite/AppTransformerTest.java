package gmp.agent.bytecode.rewrite;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.V17;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.Label;

class AppTransformerTest {
  private static byte[] spinner(String name) {
    return Fixtures.assemble(
        name,
        V17,
        "run",
        "()V",
        code -> {
          Label head = new Label();
          code.visitLabel(head);
          code.visitJumpInsn(GOTO, head);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "App,'',true",
    "gmp/Chan,'',false",
    "gmp/Select$Case,'',false",
    "gmp/agent/a/B,'',false",
    "gmp/runtime/G,'',false",
    "gmp/shaded/asm/Type,'',false",
    "gmp/examples/Demo,'',true",
    "gmp/it/Case,'',true",
    "gmp/benchmarks/Ring,'',true",
    "gmp/compat/Run,'',true",
    "gmpx/App,'',true",
    "jdk/internal/reflect/GeneratedMethodAccessor1,'',false",
    "jdk/proxy2/$Proxy3,'',false",
    "com/acme/a/B,include=com.acme.*,true",
    "org/acme/B,include=com.acme.*,false",
    "com/acme/B,'include=com.*,exclude=*.B',false",
    "com/acme/B$1,exclude=com.acme.B,false",
    "com/acme/Bee,exclude=com.acme.B,true"
  })
  void picksClassesByName(String name, String options, boolean rewritten) {
    Rig rig = new Rig(options);
    assertEquals(rewritten, rig.transform(spinner(name)) != null);
    assertEquals(rewritten ? 1 : 0, rig.transformer.classesRewritten());
    assertEquals(0, rig.transformer.classesSkipped());
  }

  @Test
  void leavesTheJdkAlone() {
    AppTransformer transformer = new Rig("").transformer;
    for (String name : List.of("java.base", "java.sql", "jdk.compiler")) {
      Module module = ModuleLayer.boot().findModule(name).orElseThrow();
      assertNull(
          transformer.transform(module, module.getClassLoader(), "a/B", null, null, spinner("a/B")),
          name);
    }
  }

  @Test
  void readsTheNameThatALoaderOmits() {
    Rig rig = new Rig("exclude=a.*");
    assertNull(rig.transformer.transform(rig, null, null, null, spinner("a/B")));
    assertNotNull(rig.transformer.transform(rig, null, null, null, spinner("b/B")));
  }

  @Test
  void reportsWhatItCannotRewrite() {
    Rig rig = new Rig("");
    byte[] future = spinner("a/B");
    future[7] = 120;
    assertNull(rig.transformer.transform(rig, "a/B", null, null, future));
    assertNull(
        rig.transformer.transform(rig, "a/C", null, null, Arrays.copyOf(spinner("a/C"), 90)));
    assertNull(rig.transformer.transform(rig, null, null, null, new byte[0]));
    assertEquals(3, rig.transformer.classesSkipped());
    assertEquals(0, rig.transformer.classesRewritten());
    assertTrue(rig.skipped.get(0).matches("a\\.B: .*version 120.*"), rig.skipped::toString);
  }

  @Test
  void itsOwnOutputIsLeftAsItIs() {
    Rig rig = new Rig("");
    rig.mainPending = true;
    for (String member :
        List.of(
            "native void f();",
            "void main() {}",
            "void f() { f(); f(); }",
            "void f() { for (;;) {} }")) {
      byte[] once = rig.transform(Fixtures.app(member));
      assertNotNull(once, member);
      assertNull(rig.transform(once), member);
    }
    assertEquals(List.of(), rig.skipped);
  }

  @Test
  void dumpsStayInsideTheirDirectory(@TempDir Path parent) throws Exception {
    Path root = parent.resolve("dump");
    Rig rig = new Rig("dumpclasses=" + root);
    assertArrayEquals(
        rig.transform(spinner("a/b/C$1")), Files.readAllBytes(root.resolve("a/b/C$1.class")));
    for (String name : List.of("../Up", "/Root", "a\\..\\..\\B", "nul\0/\u00e9", "x".repeat(999))) {
      assertNotNull(rig.transform(spinner(name)));
    }
    try (Stream<Path> files = Files.walk(parent)) {
      assertEquals(
          6, files.filter(file -> Files.isRegularFile(file) && file.startsWith(root)).count());
    }
    assertEquals(List.of(), rig.skipped);
  }

  @Test
  void failedDumpDoesNotStopTheRewrite(@TempDir Path root) throws Exception {
    Files.createFile(root.resolve("a"));
    Rig rig = new Rig("dumpclasses=" + root);
    assertNotNull(rig.transform(spinner("a/B")));
    assertTrue(rig.skipped.get(0).startsWith("a.B: rewritten, but not dumped"));
  }
}
