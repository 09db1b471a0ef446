package httpapi

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/rmfsync/rmfsync/internal/config"
)

const probeTimeout = 10 * time.Second

// Probe asks the daemon that runs on this machine with these settings for /healthz or /readyz.
func Probe(ctx context.Context, settings config.Server, path string) error {
	target := url.URL{Scheme: "http", Host: dialAddress(settings.Listen), Path: path}
	if settings.TLSCertFile != "" {
		target.Scheme = "https"
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, target.String(), http.NoBody)
	if err != nil {
		return err
	}
	client := &http.Client{Timeout: probeTimeout, Transport: &http.Transport{
		DisableKeepAlives: true,
		TLSClientConfig:   &tls.Config{InsecureSkipVerify: true}, // no secret is sent, and the certificate bears the outside name.
	}}
	response, err := client.Do(request)
	if err != nil {
		return fmt.Errorf("%w; start the daemon with 'rmfsync serve', or check server.listen", err)
	}
	defer response.Body.Close()
	switch {
	case response.Header.Get(protocolHeader) == "":
		return fmt.Errorf("%s is not rmfsync; check server.listen", &target)
	case response.StatusCode != http.StatusOK:
		var body errorBody
		_ = json.NewDecoder(io.LimitReader(response.Body, maxHeaderBytes)).Decode(&body)
		return fmt.Errorf("%s answered %d: %s", &target, response.StatusCode, body.Error)
	}
	return nil
}

// dialAddress turns "every address" into the loopback one.
func dialAddress(listen string) string {
	host, port, _ := net.SplitHostPort(listen)
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	return net.JoinHostPort(host, port)
}
