package io.github.rmfsync;

import org.neo4j.kernel.api.exceptions.Status;

/**
 * A sentence for the person who ran the query. It has a status and no cause, since Neo4j otherwise
 * wraps it in the names of Java classes.
 */
final class Failure extends RuntimeException implements Status.HasStatus {
  private static final long serialVersionUID = 1;

  Failure(String sentence) {
    super(sentence, null, false, false);
  }

  @Override
  public Status status() {
    return Status.Procedure.ProcedureCallFailed;
  }
}
