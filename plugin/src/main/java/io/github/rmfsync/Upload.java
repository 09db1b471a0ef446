package io.github.rmfsync;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.neo4j.procedure.TerminationGuard;

/**
 * A request body that is sent while it is being written, so that it never lies whole in the
 * server's heap. The query's own thread writes it, because no other may read in its transaction.
 */
final class Upload implements AutoCloseable {
  /** Writes a body, piece by piece. */
  interface Content {
    void writeTo(Consumer<String> pieces);
  }

  private static final int PIECES_IN_FLIGHT = 16;

  private final SubmissionPublisher<ByteBuffer> publisher =
      new SubmissionPublisher<>(Runnable::run, PIECES_IN_FLIGHT);
  private final TerminationGuard guard;

  Upload(TerminationGuard guard) {
    this.guard = guard;
  }

  BodyPublisher body() {
    return BodyPublishers.fromPublisher(publisher);
  }

  /** Sends the content. If the call ends first it returns early, and the call tells why. */
  void sendAll(Content content, Future<?> call) {
    try {
      content.writeTo(piece -> send(ByteBuffer.wrap(piece.getBytes(UTF_8)), call));
      publisher.close();
    } catch (CallEnded ended) {
      close();
    }
  }

  private void send(ByteBuffer piece, Future<?> call) {
    do {
      guard.check();
      if (call.isDone()) {
        throw new CallEnded();
      }
    } while (!offer(piece));
  }

  private boolean offer(ByteBuffer piece) {
    if (!publisher.hasSubscribers()) { // not connected yet, and a piece offered now would be lost
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      return false;
    }
    return publisher.offer(piece, Daemon.POLL_MILLIS, TimeUnit.MILLISECONDS, null) >= 0;
  }

  /** Abandons a body that was not finished. */
  @Override
  public void close() {
    publisher.closeExceptionally(new CancellationException("the request was abandoned"));
  }

  private static final class CallEnded extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
