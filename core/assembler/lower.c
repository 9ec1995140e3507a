/* Checks each statement's operands, picks its opcodes, and finds what each branch names. */
#include "core/assembler/expand.h"
#include "core/assembler/symbols.h"

#include "core/expression.h"
#include "core/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 32, MAX_SKIPPED = 255 };

static void read_word(const asm_statement *statement, int (*change_case)(int), char word[WORD_SIZE])
{
    size_t length = sw_expression_name_length(statement->start);
    length = length < WORD_SIZE ? length : WORD_SIZE - 1;
    for (size_t i = 0; i < length; i++) {
        word[i] = (char)change_case((unsigned char)statement->start[i]);
    }
    word[length] = '\0';
}

static void describe_form(const sw_syntax *syntax, sw_buffer *out)
{
    static const char *const kinds[] = {
        [SW_OPERAND_REGISTER] = "reg",         [SW_OPERAND_RANGE_END] = "reg",
        [SW_OPERAND_LITERAL] = "number",       [SW_OPERAND_VECTOR] = "number",
        [SW_OPERAND_CONSTANT] = "number",      [SW_OPERAND_CONSTANTS] = "number...",
        [SW_OPERAND_AHEAD] = "target",         [SW_OPERAND_ZERO_PAGE] = "[number]",
        [SW_OPERAND_POINTER] = "[reg]",        [SW_OPERAND_ADVANCING] = "[reg]+",
        [SW_OPERAND_OFFSET] = "[reg, number]", [SW_OPERAND_INDEXED] = "[reg, reg]"};
    sw_buffer_printf(out, "%s\"%s", out->size > 0 ? ", " : "", syntax->mnemonic);
    for (size_t i = 0; i < sw_syntax_operand_count(syntax); i++) {
        sw_buffer_printf(out, "%s%s", i > 0 ? ", " : " ", kinds[syntax->operands[i].kind]);
    }
    sw_buffer_puts(out, "\"");
}

static bool fail_unknown(sw_assembly *self, const asm_statement *statement, const char *word)
{
    sw_speller speller = {.word = word};
    for (sw_name opcode = SW_FIRST_OPCODE; opcode <= SW_LAST_OPCODE; opcode++) {
        sw_speller_offer(&speller, statement->kind == STATEMENT_EXACT
                                       ? sw_name_text(opcode)
                                       : sw_syntax_of(opcode)->mnemonic);
    }
    for (const char *const *pseudo = sw_assembly_pseudo_mnemonics; *pseudo != NULL; pseudo++) {
        sw_speller_offer(&speller, *pseudo);
    }
    if (speller.distance == 0) {
        return sw_assembly_fail(self, statement->start, "\"%s\" does not take these operands",
                                word);
    }
    return sw_assembly_fail(
        self, statement->start, "unknown instruction \"%.*s\"; did you mean \"%s\"%s?",
        (int)strlen(word), statement->start, speller.nearest,
        statement->operand_count == 0 ? ", or a label, which ends in \":\"" : "");
}

static bool fail_no_form(sw_assembly *self, const asm_statement *statement, const char *mnemonic)
{
    sw_buffer forms = {0};
    for (sw_name opcode = SW_FIRST_OPCODE; opcode <= SW_LAST_OPCODE; opcode++) {
        const sw_syntax *syntax = sw_syntax_of(opcode);
        if (strcmp(syntax->mnemonic, mnemonic) == 0 && !sw_syntax_has(syntax, SW_OPERAND_BEHIND)) {
            describe_form(syntax, &forms);
        }
    }
    if (forms.size == 0) {
        return fail_unknown(self, statement, mnemonic);
    }
    /* A misspelt register reads as a number, and is the likelier cause. */
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        const asm_operand *operand = asm_operand_at(self, statement->first_operand + i);
        int64_t value;
        if (operand->end != NULL) {
            sw_assembly_try(self, ASM_NOWHERE, statement->scope, operand, &value);
        }
    }
    sw_assembly_error(self, statement->start,
                      "\"%s\" does not take these operands; its opcodes are %s", mnemonic,
                      sw_buffer_text(&forms));
    sw_buffer_free(&forms);
    return false;
}

/* Works out the values that need no address, so that equal constants can share a word. */
static bool settle_operands(sw_assembly *self, const asm_statement *statement,
                            const asm_instruction *instruction)
{
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        asm_operand *operand = asm_operand_at(self, instruction->first_operand + i);
        if (operand->end != NULL) {
            operand->known = sw_assembly_try(self, ASM_NOWHERE, statement->scope, operand,
                                             &operand->value) == VALUE_READY;
        }
    }
    return !self->failed;
}

static bool check_range(sw_assembly *self, const asm_instruction *instruction)
{
    const sw_syntax *syntax = sw_syntax_of(instruction->opcode);
    for (uint32_t i = 1; i < SW_MAX_OPERANDS; i++) {
        if (syntax->operands[i].kind != SW_OPERAND_RANGE_END) {
            continue;
        }
        const asm_operand *last = asm_operand_at(self, instruction->first_operand + i);
        int registers = last->reg - last[-1].reg + 1;
        int constants = (int)(instruction->operand_count - i - 1);
        if (registers < 1) {
            return sw_assembly_fail(self, last->start,
                                    "the range of registers runs backwards; only an exact opcode "
                                    "such as %s can say that",
                                    sw_name_text(instruction->opcode));
        }
        if (constants > 0 && constants != registers) {
            return sw_assembly_fail(self, last[1].start, "r%d to r%d needs %d constants, not %d",
                                    last[-1].reg, last->reg, registers, constants);
        }
    }
    return true;
}

/* Reads "@+N" and "@-N", which count statements. */
static bool read_relative(const asm_operand *target, bool *backward, unsigned long *count)
{
    const char *sign = target->start + 1 + strspn(target->start + 1, " \t");
    if (target->start[0] != '@' || (*sign != '+' && *sign != '-')) {
        return false;
    }
    const char *digits = sign + 1 + strspn(sign + 1, " \t");
    *backward = *sign == '-';
    *count = strtoul(digits, NULL, 10);
    return digits < target->end && digits + strspn(digits, "0123456789") == target->end;
}

static bool is_counted(const asm_statement *statement)
{
    return statement->kind != STATEMENT_POOL && statement->kind != STATEMENT_ORIGIN;
}

static bool find_target(sw_assembly *self, uint32_t index)
{
    asm_statement *branch = asm_statement_at(self, index);
    const asm_operand *target = asm_target_operand(self, branch);
    branch->reach = REACH_DIRECT;
    bool backward;
    unsigned long count;
    if (!read_relative(target, &backward, &count)) {
        const asm_symbol *label = sw_assembly_find(self, branch->scope, target->start,
                                                   (size_t)(target->end - target->start));
        branch->target =
            label != NULL && label->kind == SYMBOL_LABEL ? label->statement : ASM_NOWHERE;
        return true;
    }
    if (count > MAX_SKIPPED) {
        return sw_assembly_fail(self, target->start, "use a label to pass more than %d statements",
                                MAX_SKIPPED);
    }
    while (count > 0) {
        if (index == (backward ? 0 : asm_statement_count(self) - 1)) {
            return sw_assembly_fail(self, target->start,
                                    "there are not that many statements %s this one",
                                    backward ? "before" : "after");
        }
        index = backward ? index - 1 : index + 1;
        count -= is_counted(asm_statement_at(self, index));
    }
    branch->target = backward ? index : index + 1;
    asm_statement_at(self, branch->target)->is_target = true;
    return true;
}

static bool lower_mnemonic(sw_assembly *self, uint32_t index)
{
    asm_statement *statement = asm_statement_at(self, index);
    char mnemonic[WORD_SIZE];
    read_word(statement, tolower, mnemonic);
    if (!sw_assembly_expand(self, statement, mnemonic)) {
        return fail_no_form(self, statement, mnemonic);
    }
    const asm_instruction *first = asm_instruction_at(self, statement->first_instruction);
    for (uint32_t i = 0; i < statement->instruction_count; i++) {
        if (!settle_operands(self, statement, first + i) || !check_range(self, first + i)) {
            return false;
        }
    }
    return !sw_syntax_has(sw_syntax_of(first->opcode), SW_OPERAND_AHEAD) ||
           find_target(self, index);
}

/* Exact opcodes also take registers, as their numbers. */
static bool check_values(sw_assembly *self, const asm_statement *statement, uint32_t least,
                         uint32_t most, const char *usage)
{
    if (statement->operand_count < least || statement->operand_count > most) {
        return sw_assembly_fail(self, statement->start, "expected %s", usage);
    }
    for (uint32_t i = 0; i < statement->operand_count; i++) {
        asm_operand *operand = asm_operand_at(self, statement->first_operand + i);
        if (operand->shape == SHAPE_REGISTER && statement->kind == STATEMENT_EXACT) {
            operand->value = operand->reg;
            operand->known = true;
        } else if (operand->shape != SHAPE_VALUE) {
            return sw_assembly_fail(self, operand->start, "expected a number");
        }
    }
    return true;
}

static bool lower_exact(sw_assembly *self, asm_statement *statement)
{
    char word[WORD_SIZE];
    read_word(statement, toupper, word);
    asm_instruction instruction = {sw_name_parse(word), statement->first_operand,
                                   statement->operand_count};
    if (sw_name_group(instruction.opcode) != SW_GROUP_OPCODE) {
        return fail_unknown(self, statement, word);
    }
    statement->instruction_count = 1;
    return check_values(self, statement, 0, SW_MAX_OPERANDS,
                        "the fields \"n2, n1, n0\", \"n2, b0\", \"b0\" or none") &&
           sw_assembly_append(self, statement->start, &self->instructions, &instruction,
                              sizeof instruction);
}

static bool lower_statement(sw_assembly *self, uint32_t index)
{
    asm_statement *statement = asm_statement_at(self, index);
    statement->first_instruction = (uint32_t)(self->instructions.size / sizeof(asm_instruction));
    switch (statement->kind) {
    case STATEMENT_MNEMONIC:
        return lower_mnemonic(self, index);
    case STATEMENT_EXACT:
        return lower_exact(self, statement);
    case STATEMENT_WORDS:
        return check_values(self, statement, 1, UINT32_MAX, "@word VALUE, ...");
    case STATEMENT_FILL:
        return check_values(self, statement, 1, 2, "@fill COUNT or @fill COUNT, VALUE");
    case STATEMENT_ORIGIN:
        return check_values(self, statement, 1, 1, "@org ADDRESS");
    default:
        return check_values(self, statement, 0, 0, "nothing after @pool");
    }
}

bool sw_assembly_lower(sw_assembly *self)
{
    bool ok = sw_assembly_settle_formulas(self);
    for (uint32_t i = 0; ok && i < asm_statement_count(self); i++) {
        ok = lower_statement(self, i);
    }
    return ok;
}
