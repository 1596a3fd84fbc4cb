package progress

import "context"

// Of returns the context's listener, or nil.
func Of(ctx context.Context) Listener {
	listener, _ := ctx.Value(key{}).(Listener)
	return listener
}
