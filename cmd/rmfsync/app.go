package main

import (
	"io"
	"log/slog"

	"github.com/rmfsync/rmfsync/internal/config"
)

// An app is what all commands share.
type app struct {
	configPath string
	stderr     io.Writer
	logLevel   slog.LevelVar
	log        *slog.Logger
}

func newApp(stderr io.Writer) *app {
	a := &app{stderr: stderr}
	a.setUpLog(config.Log{})
	return a
}

// loadConfig reads the whole configuration. The file must exist.
func (a *app) loadConfig() (*config.Config, error) { return a.load(config.Load) }

// loadConnection reads everything but the plans. The environment alone will do.
func (a *app) loadConnection() (*config.Config, error) { return a.load(config.LoadSettings) }

func (a *app) load(read func(path string) (*config.Config, error)) (*config.Config, error) {
	cfg, err := read(a.configPath)
	if err != nil {
		return nil, err
	}
	a.setUpLog(cfg.Log)
	return cfg, nil
}

func (a *app) setUpLog(settings config.Log) {
	a.logLevel.Set(settings.Level)
	options := &slog.HandlerOptions{Level: &a.logLevel}
	var handler slog.Handler = slog.NewTextHandler(a.stderr, options)
	if settings.Format == config.LogJSON {
		handler = slog.NewJSONHandler(a.stderr, options)
	}
	a.log = slog.New(handler)
}
