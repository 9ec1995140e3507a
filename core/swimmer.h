/* All of libswimmer: constants, packets, the assembler and the headless client. The headers listed
 * here are the ones that are installed. */
#ifndef SW_SWIMMER_H
#define SW_SWIMMER_H

#include "core/assembler.h"
#include "core/buffer.h"
#include "core/cipher.h"
#include "core/client.h"
#include "core/constants.h"
#include "core/constants_reader.h"
#include "core/describe.h"
#include "core/disassembler.h"
#include "core/error.h"
#include "core/expression.h"
#include "core/features.h"
#include "core/instruction.h"
#include "core/names.h"
#include "core/opcodes.h"
#include "core/store.h"
#include "core/text.h"
#include "core/wire.h"

#endif
