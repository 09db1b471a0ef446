package io.github.rmfsync;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The end-to-end tests have one environment; these have the others. No request is sent. */
final class EndpointTest {
  @Test
  void defaultsToLoopbackWithoutToken() {
    HttpRequest request = Endpoint.of(Map.of("RMF_URL", "")).request("/v1/plans").build();
    assertEquals("http://127.0.0.1:7490/v1/plans", request.uri().toString());
    assertEquals(List.of(), request.headers().allValues("Authorization"));
  }

  @Test
  void keepsPathAndDropsStrayWhiteSpace() {
    Endpoint endpoint = Endpoint.of(Map.of("RMF_URL", "https://[::1]/rmf/ ", "RMF_TOKEN", "t0k\n"));
    HttpRequest request = endpoint.request("/v1/plans").build();
    assertEquals("https://[::1]/rmf/v1/plans", request.uri().toString());
    assertEquals(List.of("Bearer t0k"), request.headers().allValues("Authorization"));
  }

  @Test
  void refusesBadValuesWithoutRepeatingThem() {
    assertRefused("RMF_URL", "localhost:7490/secret");
    assertRefused("RMF_URL", "http://user:secret@localhost");
    assertRefused("RMF_URL", "http://localhost?token=secret");
    assertRefused("RMF_URL", "http://localhost:99999/secret");
    assertRefused("RMF_URL", "my secret");
    assertRefused("RMF_TOKEN", "secret\nover two lines");
  }

  private static void assertRefused(String variable, String value) {
    String message =
        assertThrows(Failure.class, () -> Endpoint.of(Map.of(variable, value))).getMessage();
    assertTrue(message.startsWith(variable), message);
    assertFalse(message.contains("secret"), message);
  }
}
