/**
 * The {@code rmf} procedures. They solve nothing: each sends its question to the rmfsync daemon
 * over HTTP and turns the answer into rows. {@link io.github.rmfsync.Procedures} is the way in.
 *
 * <p>The package uses only the JDK and Neo4j's public API, so one jar loads on every server line.
 */
package io.github.rmfsync;
