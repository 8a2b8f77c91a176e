/* The section `solver`. */
#include "scene/sections.h"

Status solver_settings_read(Reader *reader, Node *root)
{
    static const char *const preconditioners[] = {[PRECOND_AUTO] = "auto",
                                                  [PRECOND_NONE] = "none",
                                                  [PRECOND_METAL] = "metal",
                                                  [PRECOND_SPARSE] = "sparse",
                                                  NULL};
    static const char *const precisions[] = {[PRECISION_AUTO] = "auto",
                                             [PRECISION_DOUBLE] = "double",
                                             [PRECISION_MIXED] = "mixed",
                                             NULL};
    SolverSettings *settings = &reader->scene->solver;
    *settings = (SolverSettings){.tolerance = 1e-4, .max_iterations = 20000};
    Node *node = node_at(root, "solver");

    Node *tolerance = node_at(node, "tolerance");
    TRY(read_number(tolerance, POSITIVE, &settings->tolerance));
    if (settings->tolerance >= 1)
        return REFUSE(tolerance, "must be below 1, got %.60s", tolerance->text);
    Node *iterations = node_at(node, "max_iterations");
    iterations->incidental = true;
    TRY(read_int(iterations, POSITIVE, 1, 100000000, &settings->max_iterations));

    int preconditioner = PRECOND_AUTO, precision = PRECISION_AUTO;
    TRY(read_choice(node_at(node, "preconditioner"), OPTIONAL, preconditioners, &preconditioner));
    TRY(read_choice(node_at(node, "precision"), OPTIONAL, precisions, &precision));
    settings->preconditioner = (PreconditionerKind)preconditioner;
    settings->precision = (PrecisionKind)precision;
    return refuse_unknown_keys(node, true);
}
