#include "study/study.h"

#include "base/alloc.h"

static const Study *const STUDIES[] = {
    [STUDY_NONE] = NULL,
};

const Study *study_of(StudyKind kind)
{
    return (int)kind < COUNT_OF(STUDIES) ? STUDIES[kind] : NULL;
}
