package gmp.it.observe;

import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.remote.RemoteWebDriver;

/** The same tests of the page, in headless Firefox. */
class FirefoxBrowserIT extends ViewerBrowserIT {
  @Override
  RemoteWebDriver startBrowser() {
    FirefoxOptions options = new FirefoxOptions().setBinary(onPath("firefox-esr").toPath());
    options.addArguments("--headless");
    // The page is a file, and the browser's own services must reach no host.
    options.addPreference("network.dns.disabled", true);
    options.addPreference("network.captive-portal-service.enabled", false);
    options.addPreference("network.connectivity-service.enabled", false);
    return new FirefoxDriver(
        new GeckoDriverService.Builder().usingDriverExecutable(onPath("geckodriver")).build(),
        options);
  }
}
