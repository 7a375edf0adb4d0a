package gmp.it.observe;

import static gmp.it.observe.Commands.gmp;
import static java.util.Comparator.reverseOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Story;
import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestInstance.Lifecycle;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.WheelInput.ScrollOrigin;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Uses the page of a real run, and of a made-up one that is hard to show, in headless Chromium. */
@TestInstance(Lifecycle.PER_CLASS)
class ViewerBrowserIT {
  private static final long MILLISECOND = 1_000_000;
  private static final int CROWD = 700;
  private static final String FAMILY = "\uD83D\uDC69\u200D\uD83D\uDC69\u200D\uD83D\uDC67";

  private Path folder;
  private Outcome run;
  private RemoteWebDriver browser;

  @BeforeAll
  void recordAndStartBrowser(@TempDir Path temporary) throws IOException {
    folder = temporary;
    Path trace = folder.resolve("run.trace");
    run = Fork.withAgent("procs=2,trace=" + trace).main(Troubled.class).run().assertSuccess();
    writePage(trace, "run.html", 0);
    writePage(trace, "late.html", 200);
    Path awkward = awkward().writeTo(folder.resolve("awkward.trace"));
    writePage(awkward, "awkward.html", 0);
    writePage(awkward, "awkward-late.html", 500);
    browser = startBrowser();
    browser.manage().window().setSize(new Dimension(1400, 1000));
  }

  /** G1 has a long name, hogs P0 at first, and makes G2, which runs for a moment near the end. */
  private static Story awkward() {
    Story story = new Story(2).create(1, "creator".repeat(28)).start(1, 0);
    story.text(Format.GO_CREATE, "chosen", 2, 1).create(3, FAMILY.repeat(20)).start(3, 1);
    story
        .at(100)
        .block(1, "sleep", 0)
        .at(150)
        .text(Format.GC_PAUSE, "Young", 20 * MILLISECOND, 0, 1);
    for (int g = 4; g < 4 + CROWD; g++) {
      story.at(200 + g).create(g, "crowd-" + g).start(g, 0).at(200.5 + g).end(g);
    }
    return story.at(950).start(2, 0).at(950.01).end(2).at(1000);
  }

  private void writePage(Path trace, String name, long fromMillis) {
    gmp("trace", trace, "--html", folder.resolve(name), "--from", fromMillis / 1e3).assertSuccess();
  }

  RemoteWebDriver startBrowser() {
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root without it.
    }
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
        options);
  }

  @AfterAll
  void stopBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  @BeforeEach
  void open() {
    open("run.html");
  }

  private void open(String page) {
    browser.get(folder.resolve(page).toUri().toString());
    // Firefox's driver cannot see the page's constants unless they are put in the window.
    script(
        """
        const script = document.createElement('script');
        script.text = `Object.assign(window, {about, routines, slices, timeline, errors: []});
            addEventListener('error', event => errors.push(event.message));`;
        document.body.append(script);
        """);
    awaitFrame();
  }

  /** A request to the network would break the page's policy, which Chromium logs as an error. */
  @AfterEach
  void nothingWentWrong() {
    assertEquals(List.of(), script("return errors"));
    if (browser instanceof ChromeDriver) {
      assertEquals(List.of(), browser.manage().logs().get(LogType.BROWSER).getAll());
    }
  }

  @Test
  void aHostileNameIsText() {
    one("#filter").sendKeys("script");
    assertEquals(List.of(Troubled.HOSTILE_NAME), texts("#table td.name"));
    click("#table td.name");
    assertEquals(
        "G" + run.value("napper") + " " + Troubled.HOSTILE_NAME, one("#selection .name").getText());
    assertFalse(texts("b").stream().anyMatch(text -> text.startsWith("x")));
  }

  @Test
  void aSelectedGsFiguresAreTheRuns() {
    one("#filter").sendKeys("script");
    click("#table td.name");
    long slept = run.number("slept");
    assertTrue(figure("sleep") <= slept, "blocked for longer than the sleep took");
    long accounted = figure("sleep") + figure("runnable") + figure("running") + figure("syscall");
    assertTrue(accounted >= slept && slept >= Troubled.NAP_MILLIS * MILLISECOND);
    assertTrue(figure("sleep") > 0 && figure("blocked") >= figure("sleep") && figure("runs") >= 2);
    assertEquals(
        run.stats().get("goroutinesCreated"), browser.executeScript("return routines.length"));
  }

  @Test
  void aFindingZoomsToItsSliceWhichCanBeClicked() {
    open("awkward.html");
    double whole = span();
    String hog = one("#findings li:nth-child(2) .name").getText();
    click("#findings li:nth-child(2) button");
    assertTrue(span() < whole);
    assertEquals(hog, one("#selection .name").getText());
    new Actions(browser).sendKeys(Keys.ESCAPE).perform();
    assertFalse(one("#selection").isDisplayed());
    awaitFrame();

    // The finding's stretch is now mid-way across one of the Ps' lanes.
    List<?> offset =
        (List<?>)
            browser.executeScript(
                """
                const {g, from, to} = about.findings[0].items[1], middle = (from + to) / 2;
                const row = timeline.rows.find(r => r.lane && slices.g[r.lane.refs[r.lane.firstAfter(middle)]] === g
                    && r.lane.start[r.lane.firstAfter(middle)] <= middle);
                const canvas = timeline.canvas;
                return [timeline.painter.pixel(middle) - canvas.clientWidth / 2,
                    row.bottom - 12 - canvas.clientHeight / 2].map(Math.round);
                """);
    new Actions(browser)
        .moveToElement(
            one("#canvas"),
            ((Number) offset.get(0)).intValue(),
            ((Number) offset.get(1)).intValue())
        .click()
        .perform();
    assertEquals(hog, one("#selection .name").getText());
    assertTrue(one("#tooltip").getText().startsWith(hog));
  }

  @Test
  void theWheelAndTheButtonsZoomAndRedraw() {
    double whole = span();
    Object before = picture();
    new Actions(browser)
        .scrollFromOrigin(ScrollOrigin.fromElement(one("#canvas")), 0, -600)
        .perform();
    awaitFrame();
    assertTrue(span() < whole / 2);
    assertNotEquals(before, picture());
    click("#zoom-all");
    assertEquals(whole, span(), 1);
    click("#zoom-in");
    assertEquals(whole / 3, span(), 1);
    before = picture();
    click("#by-m");
    assertNotEquals(before, picture());
  }

  @Test
  void theTableSorts() {
    click("th[data-key=id] button");
    List<Long> ids = texts("#table td:first-child").stream().map(Long::valueOf).toList();
    assertEquals(ids.stream().sorted().toList(), ids);
    click("th[data-key=id] button");
    assertEquals(
        ids.stream().sorted(reverseOrder()).map(String::valueOf).toList(),
        texts("#table td:first-child"));
  }

  @Test
  void theTimelineCanBeginLater() {
    double whole = span();
    open("late.html");
    assertEquals(whole - 200 * MILLISECOND, span(), 1);
    assertTrue(one("#caveats").getText().startsWith("The timeline shows 200 ms to"));
  }

  @Test
  void aLongCreatorNeitherHidesTheNameNorWidensThePage() {
    open("awkward.html");
    one("#filter").sendKeys("chosen");
    click("#table td.name");
    assertTrue(one("#selection .soft").getText().contains("by G1 creator"));
    assertFalse(overflows("#selection .name"));
    assertFalse(overflows("html"));
  }

  @Test
  void aLabelIsNeverCutInsideAnEmoji() {
    open("awkward.html");
    Object labels =
        script(
            """
            const context = timeline.canvas.getContext('2d'), labels = [];
            context.fillText = text => labels.push(text);
            for (let room = 40; room < 200; room += 3) timeline.painter.text('red', routines[2].name, 0, 0, room);
            return labels.map(label => label.replaceAll(arguments[0], '')).join('');
            """,
            FAMILY);
    assertTrue(labels.toString().matches("\u2026+"), labels::toString);
  }

  @Test
  void aClickOnARowMovesNothingAndBringsItsGIntoView() {
    open("awkward.html");
    one("#filter").sendKeys("chosen");
    script("timeline.show(0, 1e6); scrollTo(0, document.body.scrollHeight)");
    awaitFrame();
    String where = "return document.querySelector('#table tbody tr').getBoundingClientRect().top";
    Object before = script(where);
    click("#table td.name");
    assertEquals(before, script(where));
    assertTrue(edge("from") <= 950e6 && edge("to") >= 950.01e6 && span() < MILLISECOND);
    assertEquals(true, script("return timeline.canvas.getBoundingClientRect().bottom > 30"));
  }

  @Test
  void aTooltipStaysInTheWindowAndFollowsTheView() {
    open("awkward.html");
    // This puts the end of P1's lane in the bottom right corner of the window.
    List<?> point =
        (List<?>)
            script(
                """
                const y = () => timeline.canvas.getBoundingClientRect().top
                    + timeline.rows.find(row => row.label === 'P1').bottom - 12;
                document.body.style.paddingTop = `${innerHeight}px`;
                scrollBy(0, y() - innerHeight + 25);
                return [timeline.canvas.getBoundingClientRect().right - 9, y()].map(Math.round);
                """);
    int x = ((Number) point.get(0)).intValue();
    int y = ((Number) point.get(1)).intValue();
    new Actions(browser).moveToLocation(x, y).perform();
    awaitFrame();
    assertTrue(one("#tooltip").getText().startsWith("G3"));
    assertEquals(
        true,
        script(
            """
            const box = document.getElementById('tooltip').getBoundingClientRect();
            return box.left >= 0 && box.top >= 0 && box.right <= innerWidth && box.bottom <= innerHeight;
            """));

    new Actions(browser).moveToLocation(x, y - 54).perform();
    script("timeline.show(0, 50e6)");
    awaitFrame();
    assertTrue(one("#tooltip").getText().startsWith("G1"));
    script("timeline.show(160e6, 170e6)");
    awaitFrame();
    assertFalse(one("#tooltip").isDisplayed());
  }

  @Test
  void theFilterCountsItsMatchesAndEveryOneCanBeReached() {
    open("awkward.html");
    one("#filter").sendKeys("crowd");
    assertTrue(one("#shown").getText().startsWith(CROWD + " of " + (CROWD + 3) + " match;"));
    for (int i = 0; i < 3; i++) {
      script("document.querySelector('.scroll').scrollTop = 1e6");
      awaitFrame();
    }
    assertEquals((long) CROWD, script("return document.querySelectorAll('tbody tr').length"));
    assertEquals(CROWD + " of " + (CROWD + 3) + " match", one("#shown").getText());
  }

  @Test
  void slicesCanBeReachedByKeyboard() {
    open("awkward.html");
    script("timeline.canvas.focus()");
    press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ENTER);
    assertEquals("G4 crowd-4", one("#selection .name").getText());
    assertTrue(one("#tooltip").getText().startsWith("G4 crowd-4"));
    press(Keys.END, Keys.ENTER);
    assertEquals("G2 chosen", one("#selection .name").getText());
    press(Keys.ARROW_DOWN);
    assertTrue(one("#spoken").getDomProperty("textContent").startsWith("G3"));
  }

  @Test
  void aFindingOutsideTheTimelineSaysSoAndLeavesTheViewAlone() {
    open("awkward-late.html");
    double whole = span();
    String hogs = "#findings .card:first-child ";
    assertEquals(List.of("Outside this timeline: use --from 0"), texts(hogs + ".outside"));
    click(hogs + "button:has(.outside)");
    assertTrue(one("#selection .name").getText().startsWith("G1 "));
    assertEquals(whole, span());
  }

  @Test
  void aGcPauseIsAFindingAndIsOnTheTimeline() {
    open("awkward.html");
    click("#findings .card:last-child button");
    assertEquals(List.of(120e6, 160e6), List.of(Math.rint(edge("from")), Math.rint(edge("to"))));
    assertEquals(
        List.of("Young: paused for 20.0 ms"),
        script("return timeline.hit(timeline.painter.pixel(140e6), timeline.rows[0].top).lines"));
  }

  private boolean overflows(String selector) {
    String test = "return arguments[0].scrollWidth > arguments[0].clientWidth";
    return Boolean.TRUE.equals(script(test, one(selector)));
  }

  private void press(Keys... keys) {
    new Actions(browser).sendKeys(keys).perform();
    awaitFrame();
  }

  @CanIgnoreReturnValue
  private Object script(String script, Object... arguments) {
    return browser.executeScript(script, arguments);
  }

  private double edge(String which) {
    return Double.parseDouble(one("#range").getDomAttribute("data-" + which));
  }

  private double span() {
    return edge("to") - edge("from");
  }

  private long figure(String key) {
    return Long.parseLong(one("#selection [data-key=" + key + "]").getDomAttribute("data-value"));
  }

  private Object picture() {
    return browser.executeScript("return timeline.canvas.toDataURL()");
  }

  private void click(String selector) {
    one(selector).click();
    awaitFrame();
  }

  private void awaitFrame() {
    browser.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
  }

  private WebElement one(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(directory -> new File(directory, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new AssertionError("the browser profile needs " + program + " on the PATH"));
  }
}
