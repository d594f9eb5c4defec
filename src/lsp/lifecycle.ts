import {
  ErrorCodes,
  Message,
  type MessageStrategy,
  type MessageWriter,
  type ResponseMessage,
} from 'vscode-languageserver/node';

/** The protocol allows nothing before `initialize`, and only `exit` after `shutdown`. The library leaves that to us. */
export function lifecycle(writer: MessageWriter): MessageStrategy {
  let phase: 'new' | 'serving' | 'shut down' = 'new';
  const refusalOf = (method: string): ResponseMessage['error'] => {
    if (phase === 'shut down') return { code: ErrorCodes.InvalidRequest, message: 'the server has been shut down' };
    if (method === 'initialize')
      return phase === 'new'
        ? undefined
        : { code: ErrorCodes.InvalidRequest, message: 'the server is initialized already' };
    return phase === 'new'
      ? { code: ErrorCodes.ServerNotInitialized, message: 'the server is not initialized yet' }
      : undefined;
  };
  return {
    handleMessage(message, next) {
      if (Message.isNotification(message) && phase !== 'serving' && message.method !== 'exit') return;
      if (Message.isRequest(message)) {
        const error = refusalOf(message.method);
        if (error) return writer.write({ jsonrpc: '2.0', id: message.id, error } as ResponseMessage);
        phase = message.method === 'shutdown' ? 'shut down' : 'serving';
      }
      return next(message);
    },
  };
}
