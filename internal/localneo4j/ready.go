package localneo4j

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

const (
	startTimeout    = 5 * time.Minute
	factoryPassword = "neo4j"
)

var errWrongPassword = errors.New("the data in its home folder was made with another password")

// awaitReady returns once the server answers queries under its own password, and HTTP if that is on.
func (s *Server) awaitReady(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for {
		err := s.probe(ctx)
		if err == nil || errors.Is(err, errWrongPassword) {
			return err
		}
		select {
		case <-s.process.Done():
			return errors.New("its process ended")
		case <-ctx.Done():
			return fmt.Errorf("%w; the last answer was: %w", context.Cause(ctx), err)
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func (s *Server) probe(ctx context.Context) error {
	err := s.run(ctx, s.Password(), Database, "RETURN 1", nil)
	if isUnauthorized(err) {
		// A new server has the factory password, which is good for nothing but replacing it.
		err = s.run(ctx, factoryPassword, "system", "ALTER CURRENT USER SET PASSWORD FROM $old TO $new",
			map[string]any{"old": factoryPassword, "new": s.Password()})
		if isUnauthorized(err) {
			return errWrongPassword
		}
		if err == nil {
			err = s.run(ctx, s.Password(), Database, "RETURN 1", nil)
		}
	}
	if err != nil || !s.options.HTTP {
		return err
	}
	return s.probeHTTP(ctx)
}

func isUnauthorized(err error) bool {
	refusal, ok := errors.AsType[*neo4j.Neo4jError](err)
	return ok && refusal.IsAuthenticationFailed()
}

// run runs one statement on a connection of its own, without the driver's retries.
func (s *Server) run(ctx context.Context, password, database, cypher string, parameters map[string]any) error {
	driver, err := neo4j.NewDriverWithContext(s.URI(), neo4j.BasicAuth(Username, password, ""))
	if err != nil {
		return err
	}
	defer driver.Close(ctx)
	session := driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: database})
	defer session.Close(ctx)
	result, err := session.Run(ctx, cypher, parameters)
	if err != nil {
		return err
	}
	_, err = result.Consume(ctx)
	return err
}

func (s *Server) probeHTTP(ctx context.Context) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+loopback(s.options.HTTPPort), http.NoBody)
	if err != nil {
		return err
	}
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("HTTP answered %s", response.Status)
	}
	return nil
}
