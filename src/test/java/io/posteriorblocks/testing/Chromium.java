package io.posteriorblocks.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Debian's Chromium, without a window or a network. Tests that use it are skipped where it is absent. */
public final class Chromium {
    private Chromium() {}

    /** The page as its scripts leave it, in a window as narrow as a phone. */
    public static String dom(Path page) throws IOException, InterruptedException {
        Programs.require("chromium");
        return Command.run(
                        "chromium",
                        "--headless",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-first-run",
                        System.getProperty("user.name").equals("root") ? List.of("--no-sandbox") : List.of(),
                        "--user-data-dir=target/browser",
                        "--window-size=400,800",
                        "--dump-dom",
                        page.toUri())
                .succeeded()
                .out();
    }
}
