declare module "*.css";

declare module "hrg-web/editor.wasm" {
  const url: string;
  export default url;
}
