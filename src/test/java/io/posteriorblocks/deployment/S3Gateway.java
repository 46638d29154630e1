package io.posteriorblocks.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stands on loopback between S3A and the store, which has neither permissions nor outages, and fails some requests. */
final class S3Gateway implements AutoCloseable {
    private static final Pattern KEY = Pattern.compile("(?:^/" + S3Store.BUCKET + "/|[?&]prefix=|<Key>)([^?&< ]+)");

    static {
        // Otherwise each of a run's many small requests waits for TCP's delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final S3Store store;
    private volatile int status;
    private volatile BiPredicate<String, String> fails = (method, key) -> false;

    S3Gateway(S3Store store) throws IOException {
        this.store = store;
        server.createContext("/", this::answer);
        server.start();
    }

    String endpoint() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** Answers 403 or 503 to the requests whose method and key match. The key of a listing is its prefix. */
    void fail(int status, BiPredicate<String, String> requests) {
        this.status = status;
        this.fails = requests;
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String method = exchange.getRequestMethod();
            byte[] body = exchange.getRequestBody().readAllBytes();
            // A request that deletes several keys names them in its body.
            Matcher key = KEY.matcher(exchange.getRequestURI().getPath() + "?"
                    + exchange.getRequestURI().getQuery()
                    + (method.equals("POST") ? " " + new String(body, UTF_8) : ""));
            if (fails.test(method, key.find() ? key.group(1) : "")) {
                String code = status == 403 ? "AccessDenied" : "SlowDown";
                reply(
                        exchange,
                        status,
                        "<Error><Code>%s</Code><Message>%s</Message></Error>"
                                .formatted(code, code)
                                .getBytes(UTF_8));
                return;
            }
            HttpRequest.Builder request = HttpRequest.newBuilder();
            exchange.getRequestHeaders().forEach((name, values) -> {
                if (!name.matches("(?i)host|connection|content-length|expect")) {
                    request.header(name, values.get(0));
                }
            });
            HttpResponse<byte[]> response =
                    store.send(request, method, exchange.getRequestURI().toString(), body);
            response.headers().map().forEach(exchange.getResponseHeaders()::put);
            exchange.getResponseHeaders().remove("Transfer-Encoding");
            reply(exchange, response.statusCode(), response.body());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void reply(HttpExchange exchange, int status, byte[] body) throws IOException {
        boolean empty = body.length == 0 || exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, empty ? -1 : body.length);
        if (!empty) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
