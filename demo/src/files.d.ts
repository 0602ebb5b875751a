// demo/build.mjs turns a sample into its address: a path in the site, or a data: URL in the single file.
declare module "*.nc" {
  const url: string;
  export default url;
}
