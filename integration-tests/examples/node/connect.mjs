// Makes a client for one of Casaba's services, straight from the .proto files.
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

const protos = fileURLToPath(new URL("../../../proto/src/main/proto", import.meta.url));
const files = ["casaba/v1/job_service.proto", "casaba/v1/worker_service.proto"];
const definition = loadSync(files, { includeDirs: [protos], enums: String, arrays: true });
const services = grpc.loadPackageDefinition(definition).casaba.v1;

export function connect(service, address) {
  return new services[service](address, grpc.credentials.createInsecure());
}
