// Errors that are the user's to mend. The command line prints their message without a stack trace and exits with 2.

export class InputError extends Error {
  override name = 'InputError';
}
