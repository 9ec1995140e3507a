#include "core/assembler/assembly.h"

#include <stdlib.h>
#include <string.h>

/* One block holds the labels and, after them, their names. */
static bool copy_labels(const sw_assembly *self, sw_program *program)
{
    size_t symbols = self->names.count;
    program->labels = malloc(symbols * sizeof *program->labels + self->names.names.size + 1);
    if (program->labels == NULL) {
        return false;
    }
    char *name = (char *)(program->labels + symbols);
    for (size_t i = 0; i < symbols; i++) {
        const asm_symbol *symbol = asm_symbol_at(self, i);
        if (symbol->kind == SYMBOL_LABEL) {
            program->labels[program->label_count++] =
                (sw_symbol){name, asm_statement_at(self, symbol->statement)->address};
            name = stpcpy(name, sw_symbol_table_name(&self->names, i)) + 1;
        }
    }
    return true;
}

static bool allocate(sw_assembly *self, sw_program *program)
{
    program->count = self->end - self->options->origin;
    program->words = calloc(program->count + 1, sizeof *program->words);
    program->lines = calloc(program->count + 1, sizeof *program->lines);
    return (program->words != NULL && program->lines != NULL && copy_labels(self, program)) ||
           sw_assembly_fail(self, self->text, "out of memory");
}

bool sw_assemble(const char *text, const sw_assembly_options *options, sw_program *program,
                 sw_error *error)
{
    *program = (sw_program){0};
    sw_assembly self = {.text = text, .options = options, .error = error, .epoch = 1};
    bool ok = sw_assembly_parse(&self) && sw_assembly_lower(&self) && sw_assembly_lay_out(&self) &&
              allocate(&self, program) && sw_assembly_emit(&self, program);
    sw_buffer_free(&self.statements);
    sw_buffer_free(&self.operands);
    sw_buffer_free(&self.instructions);
    sw_buffer_free(&self.bypasses);
    sw_buffer_free(&self.symbols);
    sw_symbol_table_free(&self.names);
    if (!ok) {
        sw_program_free(program);
    }
    return ok;
}

void sw_program_free(sw_program *program)
{
    free(program->words);
    free(program->lines);
    free(program->labels);
    *program = (sw_program){0};
}

bool sw_program_label(const sw_program *program, const char *name, uint32_t *address)
{
    for (size_t i = 0; i < program->label_count; i++) {
        if (strcmp(program->labels[i].name, name) == 0) {
            *address = (uint32_t)program->labels[i].value;
            return true;
        }
    }
    return false;
}
