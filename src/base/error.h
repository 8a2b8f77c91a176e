/* The one error convention: a function returns a Status, and a failing one leaves a message that
 * names the cause and the offending value. Nothing here prints, and nothing here is collective. */
#ifndef VMOM_BASE_ERROR_H
#define VMOM_BASE_ERROR_H

/* The values are the program's exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILURE = 1,   /* of the machine, or ours */
    STATUS_BAD_INPUT = 2, /* or a stated limit */
    STATUS_NOT_CONVERGED = 3,
    STATUS_STOPPED = 4
} Status;

enum { ERROR_CAPACITY = 2048 };

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* Replaces the calling thread's message, which may itself be one of the arguments. */
void error_set(const char *format, ...) PRINTF_LIKE(1, 2);
/* Puts "<text>: " before the message, to say where the failure belongs. */
void error_prefix(const char *format, ...) PRINTF_LIKE(1, 2);
const char *error_message(void);

#define BAD_INPUT(...) (error_set(__VA_ARGS__), STATUS_BAD_INPUT)
#define FAILURE(...) (error_set(__VA_ARGS__), STATUS_FAILURE)

/* Passes a failure on. A function that holds resources wraps a helper that uses TRY. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status tried_ = (call);                                                              \
        if (tried_ != STATUS_OK)                                                                   \
            return tried_;                                                                         \
    } while (0)

#endif
