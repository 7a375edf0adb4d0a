package gmp.it.observe;

import static gmp.it.observe.Commands.gmp;
import static java.util.Comparator.reverseOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.testing.Fork;
import gmp.testing.Outcome;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.WheelInput.ScrollOrigin;
import org.openqa.selenium.logging.LogType;

/** Uses the page of a real run, in headless Chromium. */
class ViewerBrowserIT {
  private static final long MILLISECOND = 1_000_000;

  @TempDir static Path folder;
  private static Outcome run;
  private static ChromeDriver browser;

  @BeforeAll
  static void recordAndStartBrowser() {
    Path trace = folder.resolve("run.trace");
    run = Fork.withAgent("procs=2,trace=" + trace).main(Troubled.class).run().assertSuccess();
    gmp("trace", trace, "--html", folder.resolve("run.html")).assertSuccess();
    gmp("trace", trace, "--html", folder.resolve("late.html"), "--from", "0.2").assertSuccess();

    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless",
        "--window-size=1400,1200",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root without it.
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  @BeforeEach
  void open() {
    open("run.html");
  }

  private static void open(String page) {
    browser.get(folder.resolve(page).toUri().toString());
    awaitFrame();
  }

  /** A request to the network would break the page's policy, which logs an error too. */
  @AfterEach
  void nothingWentWrong() {
    assertEquals(List.of(), browser.manage().logs().get(LogType.BROWSER).getAll());
  }

  @Test
  void aHostileNameIsText() {
    one("#filter").sendKeys("script");
    assertEquals(List.of(Troubled.HOSTILE_NAME), texts("#table td.name"));
    click("#table tbody tr");
    assertEquals(
        "G" + run.value("napper") + " " + Troubled.HOSTILE_NAME, one("#selection .name").getText());
    assertFalse(texts("b").stream().anyMatch(text -> text.startsWith("x")));
  }

  @Test
  void aSelectedGsFiguresAreTheRuns() {
    one("#filter").sendKeys("script");
    click("#table tbody tr");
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
    double whole = span();
    String hog = one("#findings li .name").getText();
    click("#findings li button");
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
                const {g, from, to} = about.findings[0].items[0], middle = (from + to) / 2;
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

  private static double span() {
    WebElement range = one("#range");
    return Double.parseDouble(range.getDomAttribute("data-to"))
        - Double.parseDouble(range.getDomAttribute("data-from"));
  }

  private static long figure(String key) {
    return Long.parseLong(one("#selection [data-key=" + key + "]").getDomAttribute("data-value"));
  }

  private static Object picture() {
    return browser.executeScript("return timeline.canvas.toDataURL()");
  }

  private static void click(String selector) {
    one(selector).click();
    awaitFrame();
  }

  private static void awaitFrame() {
    browser.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
  }

  private static WebElement one(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private static List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(directory -> new File(directory, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new AssertionError("the browser profile needs " + program + " on the PATH"));
  }
}
