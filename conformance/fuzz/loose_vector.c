#include "conformance/fuzz/loose_vector.h"

#include "support/alloc.h"

bool loose_vector_read(loose_vector *self, json_t *root, sw_error *error)
{
    size_t budget = SIZE_MAX;
    self->file = (document){alloc_text("a random case"), alloc_text(""), root};
    return vector_read(&self->vector, &self->file, root, NULL, &budget, error);
}

void loose_vector_free(loose_vector *self)
{
    vector_free(&self->vector);
    document_free(&self->file);
}
