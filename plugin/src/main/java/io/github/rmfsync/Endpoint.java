package io.github.rmfsync;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.util.Map;

/** Where the daemon is. Only the server's environment says so, never a query. */
final class Endpoint {
  private static final String DEFAULT_URL = "http://127.0.0.1:7490";

  private final String url;
  private final String token;

  private Endpoint(String url, String token) {
    this.url = url;
    this.token = token;
  }

  // Neither message repeats the value, which may hold a secret.
  static Endpoint of(Map<String, String> environment) {
    String url = environment.getOrDefault("RMF_URL", "").strip().replaceFirst("/+$", "");
    if (!url.isEmpty() && !isPlainHttpUrl(url)) {
      throw Failure.of(
          "RMF_URL in the Neo4j server's environment is not an address like "
              + DEFAULT_URL
              + "; correct it and restart Neo4j");
    }
    String token = environment.getOrDefault("RMF_TOKEN", "").strip();
    if (!token.chars().allMatch(c -> c >= ' ' && c <= '~')) {
      throw Failure.of(
          "RMF_TOKEN in the Neo4j server's environment is not printable ASCII; "
              + "correct it and restart Neo4j");
    }
    return new Endpoint(url.isEmpty() ? DEFAULT_URL : url, token);
  }

  private static boolean isPlainHttpUrl(String url) {
    try {
      URI uri = new URI(url);
      return ("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))
          && uri.getHost() != null
          && uri.getPort() <= 65535
          && uri.getUserInfo() == null
          && uri.getQuery() == null
          && uri.getFragment() == null;
    } catch (URISyntaxException e) {
      return false;
    }
  }

  boolean hasToken() {
    return !token.isEmpty();
  }

  HttpRequest.Builder request(String path) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path));
    return hasToken() ? request.header("Authorization", "Bearer " + token) : request;
  }

  @Override
  public String toString() {
    return url;
  }
}
