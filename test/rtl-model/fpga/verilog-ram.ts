import type { MemoryRequest, RamPorts } from '../../../rtl-model/fpga/device.js';

const RAM_STYLES: Record<MemoryRequest['place'], string> = {
  bram: 'block',
  uram: 'ultra',
  lutram: 'distributed',
  auto: 'auto',
};

interface Port {
  /** Starts the names of its signals. */
  prefix: string;
  reads: boolean;
  writes: boolean;
}

const PORTS: Record<RamPorts, Port[]> = {
  single: [{ prefix: 'a', reads: true, writes: true }],
  'simple-dual': [
    { prefix: 'a', reads: false, writes: true },
    { prefix: 'b', reads: true, writes: false },
  ],
  'true-dual': [
    { prefix: 'a', reads: true, writes: true },
    { prefix: 'b', reads: true, writes: true },
  ],
};

/** The memory's name as an identifier. Any character but a letter, digit or underscore is spelt as `$hex$`. */
export function verilogModuleName(memoryName: string): string {
  return `ram_${memoryName.replace(/\W/g, (character) => `$${character.charCodeAt(0).toString(16)}$`)}`;
}

function signalsOf({ prefix, reads, writes }: Port, addressBits: number, width: number): string[] {
  return [
    `input ${prefix}_enable`,
    `input [${addressBits - 1}:0] ${prefix}_address`,
    ...(reads && writes ? [`input ${prefix}_write`] : []),
    ...(writes ? [`input [${width - 1}:0] ${prefix}_in`] : []),
    ...(reads ? [`output reg [${width - 1}:0] ${prefix}_out`] : []),
  ];
}

function processOf({ prefix, reads, writes }: Port): string {
  const write = `words[${prefix}_address] <= ${prefix}_in;`;
  const read = `${prefix}_out <= words[${prefix}_address];`;
  const body = reads && writes ? [`if (${prefix}_write) ${write}`, `else ${read}`] : [writes ? write : read];
  return [`  always @(posedge clock) if (${prefix}_enable) begin`, ...body.map((line) => `    ${line}`), '  end'].join(
    '\n',
  );
}

/**
 * The memory as a Verilog-2001 module from which synthesis infers RAM: one clock, and a read latency of one cycle.
 * What one port reads from a word while the other writes it is left undefined.
 */
export function verilogRam({ name, width, depth, ports, place }: MemoryRequest): string {
  const addressBits = Math.max(1, Math.ceil(Math.log2(depth)));
  const signals = ['input clock', ...PORTS[ports].flatMap((port) => signalsOf(port, addressBits, width))];
  return [
    `module ${verilogModuleName(name)} (`,
    signals.map((signal) => `  ${signal}`).join(',\n'),
    ');',
    `  (* ram_style = "${RAM_STYLES[place]}", no_rw_check *)`,
    `  reg [${width - 1}:0] words [0:${depth - 1}];`,
    ...PORTS[ports].map(processOf),
    'endmodule',
    '',
  ].join('\n');
}
