package gmp.agent.bytecode.patch;

import static gmp.agent.bytecode.patch.Edit.atEntry;
import static gmp.agent.bytecode.patch.Edit.atReturn;
import static gmp.agent.bytecode.patch.Edit.beforeCall;
import static gmp.agent.bytecode.patch.Edit.divert;
import static gmp.agent.bytecode.patch.Edit.expect;
import static gmp.agent.bytecode.patch.Edit.implement;
import static gmp.agent.bytecode.patch.Edit.redirect;
import static gmp.agent.bytecode.patch.Edit.replaceNative;
import static gmp.agent.bytecode.patch.Edit.wrap;
import static gmp.agent.bytecode.patch.Edit.wrapNatives;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import gmp.agent.bytecode.patch.Hooks.Hook;
import gmp.agent.jdk.UnsupportedJdk;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of edit, in a class that the JVM verifies and runs. */
class ClassPatcherTest {
  private Object subject;

  @BeforeEach
  void forgetNotes() {
    Recorder.NOTES.clear();
  }

  @Test
  void anEntryHookGetsTheReceiverAndArgumentsOfOneOverload() throws Throwable {
    patch(atEntry("add(J", hook("operands")));
    assertEquals(7L, call("add", 5L, 2));
    assertEquals(3L, call("add", "abc"));
    assertNotes("subject 5 2", "add");
  }

  @Test
  void anEntryHookIsOutsideAnOpeningLoop() throws Throwable {
    patch(atEntry("countDown", hook("enter")));
    assertEquals(0, call("countDown", 3));
    assertNotes("enter");
  }

  @Test
  void aDiversionIsTakenOnlyIfItsTestHolds() throws Throwable {
    patch(divert("countDown", hook("isNegative"), hook("negate")));
    assertEquals(4, call("countDown", -4));
    assertEquals(0, call("countDown", 4));
  }

  @Test
  void aReturnHookReplacesEveryResult() throws Throwable {
    patch(atReturn("choose", hook("decorate")));
    assertEquals("first of subject", call("choose", true));
    assertEquals("second of subject", call("choose", false));
  }

  @Test
  void aNativeMethodGetsABody() throws Throwable {
    patch(implement("unlinked", hook("multiply")));
    assertEquals(3L << 40, call("unlinked", 1L << 40, 3));
  }

  @Test
  void aNativeMethodIsDerivedFromAnother() throws Throwable {
    patch(replaceNative("derived", "source", hook("negate")));
    assertEquals(-9, call("derived"));
  }

  @Test
  void aRedirectionCanBeLimitedToOneCaller() throws Throwable {
    patch(redirect("Integer.parseInt", hook("length")).in("parse"));
    assertEquals(3, call("parse", "100"));
    assertEquals(100, call("parseOrZero", "100"));
  }

  @Test
  void aRedirectionWithAParameterToSpareGetsTheCaller() throws Throwable {
    patch(redirect("Integer.parseInt", hook("lengthWithCaller")));
    assertEquals("100subject".length(), call("parse", "100"));
  }

  @Test
  void aHookBeforeACallGetsTheCallersArguments() throws Throwable {
    patch(beforeCall("Integer.parseInt", hook("argument")));
    assertEquals(12, call("parse", "12"));
    assertNotes("12");
  }

  @Test
  void aWrappedCallExitsWhetherItReturnsOrThrows() throws Throwable {
    patch(wrap("Integer.parseInt", hook("enter"), hook("exit")));
    assertEquals(1, call("parse", "1"));
    assertThrows(NumberFormatException.class, () -> call("parse", "x"));
    assertNotes("enter", "exit", "enter", "exit");
  }

  @Test
  void wrappingLeavesTheMethodsOwnHandlersFirst() throws Throwable {
    patch(wrap("Integer.parseInt", hook("enter"), hook("exit")));
    assertEquals(0, call("parseOrZero", "x"));
    assertNotes("enter", "caught");
  }

  /** Each hook is three bytes, so these give a switch each of its four paddings. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void jumpsSwitchesAndFramesFollowTheirInstructions(int entryHooks) throws Throwable {
    Edit[] edits = new Edit[entryHooks + 1];
    Arrays.fill(edits, atEntry("classify", hook("enter")));
    edits[0] = wrap("Integer.parseInt", hook("enter"), hook("exit"));
    patch(edits);
    assertEquals("two", call("classify", "2"));
    assertEquals(entryHooks + 6, Recorder.NOTES.size());
    assertEquals("seven", call("classify", "7"));
    assertEquals("other", call("classify", "1"));
  }

  @Test
  void aStackTraceKeepsItsLines() throws Throwable {
    patch();
    List<String> before = framesOfAFailure();
    patch(
        atEntry("classify", hook("argument")),
        wrap("Integer.parseInt", hook("enter"), hook("exit")));
    assertEquals(1, before.size());
    assertEquals(before, framesOfAFailure());
  }

  private List<String> framesOfAFailure() {
    Throwable thrown = assertThrows(NumberFormatException.class, () -> call("classify", "x"));
    return Stream.of(thrown.getStackTrace())
        .filter(frame -> frame.getClassName().equals(Subject.class.getName()))
        .map(frame -> frame.getMethodName() + ":" + frame.getLineNumber())
        .toList();
  }

  @Test
  void aHookIsGivenTheErrorOfAFullHeap() throws Throwable {
    patch(Edit.onFullHeap("exhaust", hook("caught")));
    assertNull(call("exhaust"));
    assertNotes("full");
  }

  @Test
  void callsOfOwnNativesAreWrappedUnlessExcepted() throws Throwable {
    patch(wrapNatives(hook("enter"), hook("exit")));
    assertThrows(UnsatisfiedLinkError.class, () -> call("callUnlinked"));
    assertNotes("enter", "exit");
    assertRefused("native methods", wrapNatives(hook("enter"), hook("exit"), "unlinked"));
  }

  @Test
  void aRequiredEditWithNoPlaceIsNamed() {
    assertRefused("method absent", atEntry("absent", hook("enter")));
    assertRefused("method add(D", atEntry("add(D", hook("enter")));
    assertRefused("method parseOr", atEntry("parseOr", hook("enter")));
    assertRefused("call of eger.parseInt", expect("eger.parseInt"));
  }

  @Test
  void optionalAndExpectingEditsChangeNothing() throws Throwable {
    patch(atEntry("absent", hook("enter")).optional(), expect("Integer.parseInt"));
    assertEquals(5, call("parse", "5"));
    assertNotes();
  }

  @Test
  void aTableGivesAClassItsOwnRowsBeforeThoseOfAPrefix() {
    Edit own = expect("A.own");
    Edit general = expect("A.general").optional();
    PatchTable table = new PatchTable();
    table.add("a/b/Own", own);
    table.addToAllUnder("a/b/", general);
    assertEquals(List.of(own), table.editsOf("a/b/Own"));
    assertEquals(List.of(general), table.editsOf("a/b/c/Other"));
    assertNull(table.editsOf("a/b/Own$$Lambda/0x0001"));
    assertNull(table.editsOf("a/Outside"));
    assertNull(table.editsOf(null));
  }

  @Test
  void aTableKeepsOnlyTheRowsThatAreForThisJdk() {
    int release = Runtime.version().feature();
    Edit own = expect("A.own").since(release).until(release).when(true);
    PatchTable table = new PatchTable();
    table.add("a/Some", expect("A.later").since(release + 1), own);
    table.add("a/None", expect("A.earlier").until(release - 1), expect("A.other").when(false));
    assertEquals(List.of(own), table.editsOf("a/Some"));
    assertNull(table.editsOf("a/None"));
  }

  @Test
  void aSurveyListsEveryMissInTheModulesThatThereAre() throws IOException {
    PatchTable table = new PatchTable();
    table.add("java/lang/Absent", expect("A.any").optional());
    table.add(
        "java/lang/Integer",
        expect("Integer.parseInt"),
        expect("A.one").in("valueOf"),
        expect("A.two").optional());
    table.add("no/such/module/Any", expect("A.any"));
    assertEquals(
        List.of(
            new Miss("no class java.lang.Absent", false),
            new Miss("no call of A.one in java.lang.Integer.valueOf", true),
            new Miss("no call of A.two in java.lang.Integer", false)),
        table.misses());
  }

  @Test
  void aClassWithARequiredRowMustBeThereUnlessItsModuleIsNot() {
    PatchTable table = new PatchTable();
    table.add("java/lang/Integer", expect("A.any"));
    table.add("java/lang/Long", expect("A.any").optional());
    table.add("no/such/module/Any", expect("A.any"));
    List<Class<?>> loaded = new ArrayList<>();
    assertNull(table.loadRequiredClasses(loaded));
    assertEquals(List.of(Integer.class), loaded);
    table.add("java/lang/Absent", expect("A.any"));
    assertEquals("no class java.lang.Absent", table.loadRequiredClasses(loaded));
  }

  private static Hook hook(String name) {
    return new Hooks(Recorder.class).named(name);
  }

  private static void assertNotes(String... expected) {
    assertEquals(List.of(expected), Recorder.NOTES);
  }

  private void assertRefused(String place, Edit edit) {
    assertEquals(
        "no " + place + " in " + Subject.class.getName(),
        assertThrows(UnsupportedJdk.class, () -> patch(edit)).getMessage());
  }

  private void patch(Edit... edits) throws IOException, ReflectiveOperationException {
    try (InputStream in = Subject.class.getResourceAsStream("Subject.class")) {
      byte[] patched = ClassPatcher.patch(in.readAllBytes(), List.of(edits));
      subject = new Loader().define(patched).getConstructor().newInstance();
    }
  }

  private Object call(String name, Object... arguments) throws Throwable {
    Method method =
        Stream.of(subject.getClass().getDeclaredMethods())
            .filter(m -> m.getName().equals(name) && m.getParameterCount() == arguments.length)
            .findFirst()
            .orElseThrow();
    try {
      return method.invoke(subject, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  private static final class Loader extends ClassLoader {
    Loader() {
      super(Recorder.class.getClassLoader());
    }

    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }
}
