package io.github.rmfsync;

import org.neo4j.kernel.api.exceptions.Status;

/** A sentence for the person who ran the query. It has no cause, which Neo4j would show instead. */
class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private Failure(String sentence) {
    super(sentence, null, false, false);
  }

  /**
   * Neo4j puts "Failed to invoke procedure" before any exception that has no status. But 5.26 takes
   * the message of one that has for a format string, and later lines do not, so no spelling of a
   * per cent sign suits both.
   */
  static Failure of(String sentence) {
    return sentence.contains("%") ? new Failure(sentence) : new WithStatus(sentence);
  }

  @Override
  @SuppressWarnings("OverrideThrowableToString") // Neo4j shows this, and the class's name is noise
  public String toString() {
    return getMessage();
  }

  private static final class WithStatus extends Failure implements Status.HasStatus {
    private static final long serialVersionUID = 1;

    WithStatus(String sentence) {
      super(sentence);
    }

    @Override
    public Status status() {
      return Status.Procedure.ProcedureCallFailed;
    }
  }
}
