package io.posteriorblocks.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** S3Proxy as a process on loopback, with one bucket in memory. */
final class S3Store implements AutoCloseable {
    static final String BUCKET = "bucket";

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String endpoint = "http://127.0.0.1:" + Packaged.freePort();
    private final Process process;

    S3Store(Path folder) throws IOException, InterruptedException {
        Path settings = Data.write(folder, "s3proxy.properties", """
                s3proxy.endpoint=%s
                s3proxy.authorization=none
                s3proxy.ignore-unknown-headers=true
                jclouds.provider=transient
                """.formatted(endpoint));
        Path log = folder.resolve("s3proxy.log");
        ProcessBuilder builder = Command.builder(
                Packaged.JAVA,
                "-Xmx300m",
                "-cp",
                Packaged.PLATFORMS + "/s3proxy/*",
                "org.gaul.s3proxy.Main",
                "--properties",
                settings);
        builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
        process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Command.await(() -> !process.isAlive() || Packaged.read(log).contains("Started Server"));
        assertThat(process.isAlive()).as(Packaged.read(log)).isTrue();
        put("", new byte[0]);
    }

    void put(String key, byte[] content) throws IOException, InterruptedException {
        call("PUT", "/" + key, content);
    }

    byte[] get(String key) throws IOException, InterruptedException {
        return call("GET", "/" + key, new byte[0]);
    }

    /** The keys of the files below a prefix, without that prefix. */
    List<String> list(String prefix) throws IOException, InterruptedException {
        return Pattern.compile("<Key>" + Pattern.quote(prefix) + "([^<]*[^</])</Key>")
                .matcher(new String(call("GET", "?prefix=" + prefix, new byte[0]), UTF_8))
                .results()
                .map(key -> key.group(1))
                .toList();
    }

    HttpResponse<byte[]> send(HttpRequest.Builder request, String method, String target, byte[] body)
            throws IOException, InterruptedException {
        request.uri(URI.create(endpoint + target)).method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        return client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    }

    private byte[] call(String method, String target, byte[] body) throws IOException, InterruptedException {
        HttpResponse<byte[]> response = send(HttpRequest.newBuilder(), method, "/" + BUCKET + target, body);
        assertThat(response.statusCode()).as("%s %s", method, target).isEqualTo(200);
        return response.body();
    }

    @Override
    public void close() {
        Command.kill(process);
    }
}
