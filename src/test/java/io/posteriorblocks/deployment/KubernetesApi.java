package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A real API server with its etcd, as processes on loopback. It has no node, so its pods never start. */
final class KubernetesApi implements AutoCloseable {
    private final Path folder;
    private final String token = UUID.randomUUID().toString();
    private final String url;
    private final List<Process> processes = new ArrayList<>();

    KubernetesApi(Path folder) throws IOException {
        Programs.require("etcd");
        Programs.require("kube-apiserver");
        this.folder = folder;
        this.url = "https://127.0.0.1:" + Packaged.freePort();
    }

    void start() throws IOException, InterruptedException, GeneralSecurityException {
        String store = "http://127.0.0.1:" + Packaged.freePort();
        String peer = "http://127.0.0.1:" + Packaged.freePort();
        start(
                "etcd",
                "--data-dir=" + folder.resolve("etcd-data"),
                "--listen-client-urls=" + store,
                "--advertise-client-urls=" + store,
                "--listen-peer-urls=" + peer,
                "--initial-advertise-peer-urls=" + peer,
                "--initial-cluster=default=" + peer);
        byte[] secret = KeyPairGenerator.getInstance("RSA")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();
        Path key = Data.write(
                folder,
                "key.pem",
                "-----BEGIN PRIVATE KEY-----\n" + Base64.getMimeEncoder().encodeToString(secret)
                        + "\n-----END PRIVATE KEY-----\n");
        start(
                "kube-apiserver",
                "--etcd-servers=" + store,
                "--bind-address=127.0.0.1",
                "--advertise-address=127.0.0.1",
                "--endpoint-reconciler-type=none",
                "--secure-port=" + URI.create(url).getPort(),
                "--cert-dir=" + folder,
                "--token-auth-file=" + Data.write(folder, "tokens.csv", token + ",tester,1,system:masters\n"),
                "--authorization-mode=RBAC",
                "--service-cluster-ip-range=10.0.0.0/24",
                "--service-account-issuer=" + url,
                "--service-account-key-file=" + key,
                "--service-account-signing-key-file=" + key);
        Command.await(this::hasNamespace);
    }

    /** What spark-submit needs to reach this server. */
    List<String> settings() {
        return List.of(
                "--master",
                "k8s://" + url,
                "--conf",
                "spark.kubernetes.authenticate.submission.oauthToken=" + token,
                "--conf",
                "spark.kubernetes.authenticate.submission.caCertFile=" + folder.resolve("apiserver.crt"));
    }

    /** Gets a path of the default namespace, or posts to it if there is a body. */
    JsonNode ask(String path, String body) throws IOException, InterruptedException, GeneralSecurityException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + "/api/v1/namespaces/default" + path))
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json");
        if (!body.isEmpty()) {
            request.POST(HttpRequest.BodyPublishers.ofString(body));
        }
        return new ObjectMapper()
                .readTree(client().send(request.build(), HttpResponse.BodyHandlers.ofString())
                        .body());
    }

    private boolean hasNamespace() {
        assertThat(processes)
                .as(() -> Packaged.read(folder.resolve("kube-apiserver.log")))
                .allMatch(Process::isAlive);
        try {
            return ask("", "").path("kind").asText().equals("Namespace");
        } catch (IOException | InterruptedException | GeneralSecurityException notYet) {
            return false;
        }
    }

    /** A client that trusts the certificate which the server has made for itself. */
    private HttpClient client() throws IOException, GeneralSecurityException {
        KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
        trusted.load(null, null);
        try (InputStream in = Files.newInputStream(folder.resolve("apiserver.crt"))) {
            for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                trusted.setCertificateEntry("number " + trusted.size(), each);
            }
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted);
        SSLContext ssl = SSLContext.getInstance("TLS");
        ssl.init(null, trust.getTrustManagers(), null);
        return HttpClient.newBuilder().sslContext(ssl).build();
    }

    private void start(String program, String... flags) throws IOException {
        processes.add(Command.builder(program, List.of(flags))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(program + ".log").toFile())
                .start());
    }

    @Override
    public void close() {
        processes.forEach(Command::kill);
    }
}
