// Writes src/generated from the .proto files: their types, and a descriptor that needs no file at run time.
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import protobuf from "protobufjs";

const protos = "../../proto/src/main/proto";
const files = ["job", "worker", "admin"].map((service) => `casaba/v1/${service}_service.proto`);
const generator = createRequire(import.meta.url).resolve("@grpc/proto-loader/build/bin/proto-loader-gen-types.js");

for (const directory of ["dist", "src/generated"]) rmSync(directory, { recursive: true, force: true });
execFileSync(
  process.execPath,
  [
    generator,
    "--longs=Number",
    "--enums=String",
    "--defaults",
    "--oneofs",
    "--importFileExtension=.js",
    "--grpcLib=@grpc/grpc-js",
    "--outDir=src/generated",
    "-I",
    protos,
    "--",
    ...files,
  ],
  { stdio: "inherit" },
);

// Only the messages are used, and one module names them all.
const types = "src/generated/casaba/v1";
for (const file of readdirSync("src/generated").filter((name) => name.endsWith(".ts")))
  rmSync(join("src/generated", file));
for (const file of readdirSync(types).filter((name) => name.endsWith("Service.ts"))) rmSync(join(types, file));
writeFileSync(
  "src/generated/index.ts",
  readdirSync(types)
    .map((file) => `export type * from "./casaba/v1/${file.replace(".ts", ".js")}";\n`)
    .join(""),
);

const root = new protobuf.Root();
root.resolvePath = (_, target) => (target.startsWith("google/") ? target : join(protos, target));
writeFileSync(
  "src/generated/descriptor.ts",
  `export const descriptor: object = ${JSON.stringify(root.loadSync(files).toJSON())};\n`,
);
